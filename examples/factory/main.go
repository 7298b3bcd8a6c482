// Factory schedules a week of 60 jobs on 15 machines. Each operation runs on one of a few
// machines, with an operator, and between that machine's breaks. A machine is set up between
// two families of products, and fewer operators work the late shift. Late jobs cost by their weight.
package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

//go:embed factory.json
var data []byte

// Times are minutes.
type factory struct {
	Horizon, Operators, Machines int
	Setup                        [][]int // by the earlier and the later family
	Breaks                       [][]struct{ Start, Length int }
	Absences                     []struct{ Start, Length, Operators int }
	Jobs                         []struct {
		Release, Due, Weight, Family int
		Operations                   [][]model.Mode
	}
}

func (f *factory) model() (m *model.Model, tardiness []model.Expr) {
	m = model.New()
	var all []model.Task
	var weights []int
	on, families := make([][]model.Task, f.Machines), make([][]int, f.Machines)
	for j, job := range f.Jobs {
		ready := model.Const(job.Release)
		for k, modes := range job.Operations {
			start := m.Int(fmt.Sprintf("start_%d_%d", j, k), 0, f.Horizon)
			task := m.Flexible(fmt.Sprintf("machine_%d_%d", j, k), start, modes...)
			m.Add(model.Le(ready, start))
			all, ready = append(all, task.Task), task.End()
			for _, mode := range modes {
				there, _ := task.On(mode.Machine)
				on[mode.Machine], families[mode.Machine] = append(on[mode.Machine], there), append(families[mode.Machine], job.Family)
			}
		}
		tardiness, weights = append(tardiness, all[len(all)-1].Tardiness(job.Due)), append(weights, job.Weight)
	}
	for machine, tasks := range on {
		var breaks []model.Period
		for _, b := range f.Breaks[machine] {
			breaks = append(breaks, model.Period{From: b.Start, To: b.Start + b.Length})
		}
		family := families[machine]
		m.Add(model.NewCalendar(breaks...).Fits(tasks...))
		m.Add(model.Changeovers(tasks, func(a, b int) int { return f.Setup[family[a]][family[b]] }))
	}
	operators := []model.Capacity{{From: 0, Amount: f.Operators}}
	for _, a := range f.Absences {
		operators = append(operators, model.Capacity{From: a.Start, Amount: f.Operators - a.Operators}, model.Capacity{From: a.Start + a.Length, Amount: f.Operators})
	}
	m.Add(model.CumulativeOver(all, slices.Repeat([]int{1}, len(all)), operators...))
	m.Minimize(model.Dot(weights, tardiness))
	return m, tardiness
}

func main() {
	limit := flag.Duration("t", 10*time.Second, "the time limit")
	flag.Parse()
	var f factory
	err := json.Unmarshal(data, &f)
	if err != nil {
		log.Fatal(err)
	}
	m, tardiness := f.model()
	result, err := portfolio.Solve(context.Background(), m, portfolio.WithTimeLimit(*limit))
	if err != nil {
		log.Fatal(err)
	}
	best := result.Best
	if best == nil {
		log.Fatalf("no schedule: %v", result.Status)
	}
	for j, late := range tardiness {
		if minutes := best.Value(late); minutes > 0 {
			fmt.Printf("job %d, of weight %d, is %d minutes late\n", j, f.Jobs[j].Weight, minutes)
		}
	}
	fmt.Printf("the weighted tardiness is %d (%v, by %s)\n", best.Objective, result.Status, best.Finder)
}

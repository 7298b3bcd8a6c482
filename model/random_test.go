package model_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

// listed returns the values of the variables in each solution, sorted.
func listed(t *testing.T, m *model.Model, vars []model.Expr) (found []string) {
	t.Helper()
	for s, err := range portfolio.All(t.Context(), m, portfolio.Over(vars...), portfolio.WithWorkers(1)) {
		if err != nil {
			t.Fatal(err)
		}
		found = append(found, fmt.Sprint(s.Values(vars)))
	}
	slices.Sort(found)
	return found
}

func writtenAndRead(t *testing.T, m *model.Model) *model.Model {
	t.Helper()
	var text bytes.Buffer
	if err := xcsp3.Write(&text, m); err != nil {
		t.Fatal(err)
	}
	back, err := xcsp3.Read(t.Context(), &text, "written.xml")
	if err != nil {
		t.Fatal(err)
	}
	return back
}

// eachValues visits every list of n values from 0 to size-1.
func eachValues(n, size int, visit func(values []int)) {
	values := make([]int, n)
	for {
		visit(values)
		k := 0
		for ; k < n && values[k] == size-1; k++ {
			values[k] = 0
		}
		if k == n {
			return
		}
		values[k]++
	}
}

// randomCase draws a model, and says which values of its variables, from 0 to size-1, are solutions.
type randomCase func(random *rand.Rand, m *model.Model) (vars []model.Expr, size int, holds func(values []int) bool)

// againstBruteForce holds random models, and their XCSP3 files, against their definitions.
func againstBruteForce(t *testing.T, models int, draw randomCase) {
	telling := 0
	for seed := range uint64(models) {
		m := model.New()
		vars, size, holds := draw(rand.New(rand.NewPCG(seed, 7)), m)
		var want []string
		failing := 0
		eachValues(len(vars), size, func(values []int) {
			if holds(values) {
				want = append(want, fmt.Sprint(values))
			} else {
				failing++
			}
		})
		slices.Sort(want)
		back, namesakes := writtenAndRead(t, m), make([]model.Expr, len(vars))
		for i, x := range vars {
			namesakes[i], _ = back.Var(x.String())
		}
		if got, read := listed(t, m, vars), listed(t, back, namesakes); !slices.Equal(got, want) || !slices.Equal(read, want) {
			t.Fatalf("seed %d: got %v, and %v from the file; want %v", seed, got, read, want)
		}
		telling += min(len(want), failing, 1)
	}
	if telling < models/2 {
		t.Errorf("only %d models have both solutions and failures", telling)
	}
}

func TestRandomMachines(t *testing.T) {
	againstBruteForce(t, 30, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		n := 1 + random.IntN(3)
		vars := m.Ints("start", n, 0, 3)
		var lengths [3][2]int // by task and machine; -1 where it cannot run
		var between [3][3]int
		flexible := make([]model.FlexibleTask, n)
		for i := range n {
			lengths[i], between[i] = [2]int{random.IntN(3), random.IntN(4) - 1}, [3]int{random.IntN(3), random.IntN(2), random.IntN(3)}
			modes := []model.Mode{{Machine: 1, Length: lengths[i][1]}, {Length: lengths[i][0]}}
			flexible[i] = m.Flexible(fmt.Sprint("machine", i), vars[i], slices.DeleteFunc(modes, func(mode model.Mode) bool { return mode.Length < 0 })...)
			vars = append(vars, flexible[i].Machine())
			m.Add(model.Le(flexible[i].End(), 4))
		}
		for machine := range 2 {
			var tasks []model.Task
			var which []int
			for i, f := range flexible {
				if task, able := f.On(machine); able {
					tasks, which = append(tasks, task), append(which, i)
				}
			}
			m.Add(model.Changeovers(tasks, func(a, b int) int { return between[which[a]][which[b]] }))
		}
		return vars, 4, func(v []int) bool {
			length := func(i int) int { return lengths[i][v[n+i]] }
			for i := range n {
				if v[n+i] > 1 || length(i) < 0 || v[i]+length(i) > 4 {
					return false
				}
				for j := range i {
					apart := v[i]+length(i)+between[i][j] <= v[j] || v[j]+length(j)+between[j][i] <= v[i]
					if v[n+i] == v[n+j] && length(i) > 0 && length(j) > 0 && !apart {
						return false
					}
				}
			}
			return true
		}
	})
}

func TestRandomArcCircuits(t *testing.T) {
	againstBruteForce(t, 60, func(random *rand.Rand, m *model.Model) ([]model.Expr, int, func([]int) bool) {
		nodes := random.IntN(5)
		taken := m.Bools("taken", 8)
		arcs := make([]model.Arc, min(nodes*3, 12))
		for k := range arcs {
			// Arcs in pairs and loops make two tours likely. The last arcs share tests with the first.
			heads := []int{k % nodes, (k%nodes ^ 1) % nodes, random.IntN(nodes)}
			arcs[k] = model.Arc{From: k % nodes, To: heads[k/nodes], Taken: taken[k%len(taken)]}
		}
		m.ArcCircuit("next", nodes, arcs...)
		return taken, 2, func(v []int) bool {
			next, leaving := make([]int, nodes), make([]int, nodes)
			for k, a := range arcs {
				next[a.From] += v[k%len(v)] * a.To
				leaving[a.From] += v[k%len(v)]
			}
			return !slices.ContainsFunc(leaving, func(n int) bool { return n != 1 }) && isSubcircuit(next)
		}
	})
}

func TestMistakesInRoutesAndMachines(t *testing.T) {
	fleet, one := model.Fleet{Places: 3, Vehicles: 1}, func(int, int) int { return 1 }
	window := func(lo, hi int) model.Quantity {
		return model.Quantity{Step: one, Window: func(int) (int, int) { return lo, hi }}
	}
	for want, build := range map[string]func(m *model.Model) model.Constraint{
		"needs a depot": func(m *model.Model) model.Constraint {
			r := m.Routes("r", model.Fleet{})
			return model.And(r.Total(one), r.Used(0), r.Accumulate("q", window(0, 1)).At(1))
		},
		"optional place 0": func(m *model.Model) model.Constraint {
			return m.Routes("r", model.Fleet{Places: 2, Vehicles: 1, Optional: []int{0}}).Used(0)
		},
		"Visited has the place":  func(m *model.Model) model.Constraint { return m.Routes("r", fleet).Visited(3) },
		"Vehicle has the place":  func(m *model.Model) model.Constraint { return m.Routes("r", fleet).Vehicle(0) },
		"Total needs a function": func(m *model.Model) model.Constraint { return m.Routes("r", fleet).Total(nil) },
		"needs a Step": func(m *model.Model) model.Constraint {
			return m.Routes("r", fleet).Accumulate("q", model.Quantity{}).End(0)
		},
		"empty window 2..1": func(m *model.Model) model.Constraint { return m.Routes("r", fleet).Accumulate("q", window(2, 1)).At(1) },
		"Start has the vehicle": func(m *model.Model) model.Constraint {
			return m.Routes("r", fleet).Accumulate("q", window(0, 9)).Start(1)
		},
		"arc from 0 to 2":   func(m *model.Model) model.Constraint { return m.ArcCircuit("n", 2, model.Arc{To: 2})[0] },
		"at least one mode": func(m *model.Model) model.Constraint { return m.Flexible("f", m.Bool("s")).End() },
		"machine 0 twice": func(m *model.Model) model.Constraint {
			return m.Flexible("f", m.Bool("s"), model.Mode{}, model.Mode{}).Machine()
		},
		"starts at 5, outside": func(*model.Model) model.Constraint { return model.Reservoir(5, 0, 4) },
		"negative time": func(*model.Model) model.Constraint {
			return model.Changeovers([]model.Task{model.NewTask(0, 1), model.NewTask(1, 1)}, func(int, int) int { return -1 })
		},
	} {
		m := model.New()
		m.Add(build(m))
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "random_test.go:") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Package report writes a run as one HTML page, like the command's --report: the cost over
// time, and the best solution's routes, schedule and arrays.
//
//	page := report.Page{Title: "Monday"}
//	result, err := portfolio.Solve(ctx, m, portfolio.WithProgress(page.Record))
//	...
//	err = page.WriteFile("monday.html", m, result)
package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/regatta-solver/regatta/internal/format/atomicfile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/ui/chart"
	"github.com/regatta-solver/regatta/internal/ui/report"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// Point is where a place lies. A map has the greater X to the right, and the greater Y above.
type Point struct{ X, Y float64 }

// Page is the report of one run. The zero Page is ready for use.
type Page struct {
	Title string
	// Places has the coordinates of each place of the model's routes, by its number.
	// Without them, a map is laid out from the distances if they allow it.
	Places []Point

	mutex   sync.Mutex
	history report.History
	last    portfolio.Progress
}

// Record notes the cost and the bound, for their plot over time. Pass it to [portfolio.WithProgress].
func (page *Page) Record(p portfolio.Progress) {
	page.mutex.Lock()
	defer page.mutex.Unlock()
	if p.Best != nil && (page.last.Best == nil || p.Best.Objective != page.last.Best.Objective) {
		page.history.AddCost(p.Best.Elapsed, p.Best.Objective, p.Best.Finder)
	}
	if p.HasBound && (!page.last.HasBound || p.Bound != page.last.Bound) {
		page.history.AddBound(p.Elapsed, p.Bound, "")
	}
	page.last = p
}

// WriteFile is [Page.Write] to a file, which it replaces whole or not at all.
func (page *Page) WriteFile(path string, m *model.Model, result *portfolio.Result) error {
	return atomicfile.Write(path, func(w io.Writer) error { return page.Write(w, m, result) })
}

// Write writes the page for a result of the model, which must not have grown since.
// The page needs no script and no other file.
func (page *Page) Write(w io.Writer, m *model.Model, result *portfolio.Result) error {
	if m == nil || result == nil {
		return errors.New("a report needs a model and a result")
	}
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		return err
	}
	run, err := raced((*ir.Handle)(m), len(p.Vars), result)
	if err != nil {
		return err
	}
	var places []chart.Point
	for i, at := range page.Places {
		if size := math.Abs(at.X) + math.Abs(at.Y); math.IsNaN(size) || size > float64(ir.Limit) {
			return fmt.Errorf("place %d has the coordinates %g and %g, which are not within ±2^60", i, at.X, at.Y)
		}
		places = append(places, chart.Point{X: at.X, Y: at.Y})
	}
	history := &report.History{}
	if len(p.Objectives) > 0 {
		page.Record(result.Progress)
		history = &page.history
	}
	page.mutex.Lock()
	defer page.mutex.Unlock()
	return history.WritePage(w, cmp.Or(page.Title, p.Source, "model"), p, run, places...)
}

// raced returns a result as the race gave it, as far as the page shows that.
func raced(m *ir.Handle, vars int, r *portfolio.Result) (*race.Result, error) {
	run := &race.Result{Status: race.Status(r.Status), Winner: r.Winner, Faults: r.Faults}
	run.Progress = race.Progress{Elapsed: r.Elapsed, Bound: r.Bound, HasBound: r.HasBound, Solutions: r.Solutions, Conflicts: r.Conflicts}
	for _, share := range r.Strategies {
		run.Strategies = append(run.Strategies, race.Share(share))
	}
	other := errors.New("the result is not one of this model, or the model has grown since")
	for _, x := range r.FAC {
		node, err := ir.Term(x).In(m)
		if err != nil {
			return nil, other
		}
		run.FAC = append(run.FAC, int(node.Value))
	}
	if r.Best == nil {
		return run, nil
	}
	run.Best = &race.Solution{Objective: r.Best.Objective, Values: make([]int64, vars)}
	for x := range vars {
		value, err := r.Best.Eval(model.Expr(ir.NewTerm(m, ir.Var(x))))
		if err != nil {
			return nil, other
		}
		run.Best.Values[x] = value
	}
	return run, nil
}

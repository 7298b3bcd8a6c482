package local

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// extender gives every variable of a lifted model its value in a solution of the problem.
type extender struct {
	env       *strategy.Env
	structure *structure.Structure
	given     []flat.Var
	judge     *Judge // built once definitions alone have not been enough
}

// extend returns nil if it finds no such values.
func (e *extender) extend(solution []int64) (values []int64, work int64) {
	m := e.structure.Model()
	if e.judge == nil {
		isGiven := givenBy(m, solution)
		values = e.define(m.Extend(solution), slices.Clone(isGiven))
		if values != nil {
			return values, nodeSize * int64(len(values))
		}
		for x, is := range isGiven {
			if is {
				e.given = append(e.given, flat.Var(x))
			}
		}
		e.judge = NewJudge(e.env, e.structure, e.given, func(flat.Item) bool { return true })
	}
	if e.judge == nil {
		return nil, 0
	}
	j, before := e.judge, e.judge.Work()
	values = m.Extend(solution)
	for _, x := range e.given {
		j.Set(x, values[x])
	}
	j.Repair(j.mostRepairWork())
	j.Keep()
	values = j.search.appendValues(values[:0])
	if j.Score().Violation > 0 || !m.Holds(values) {
		values = nil
	}
	return values, j.Work() - before + j.search.size()
}

// define fills in the unknown values by their definitions, which spares a large model the memory of
// a graph. It returns nil unless that gives all of them, and a solution.
func (e *extender) define(values []int64, known []bool) []int64 {
	m, definitions := e.structure.Model(), e.structure.Definitions()
	for _, x := range definitions.Order {
		if !known[x] {
			values[x], known[x] = definitions.Value(x, values)
		}
	}
	for x, d := range m.Domains {
		if !known[x] || !d.Contains(values[x]) {
			return nil
		}
	}
	if !m.Holds(values) {
		return nil
	}
	return values
}

// givenBy marks the variables that [flat.Model.Extend] sets.
func givenBy(m *flat.Model, solution []int64) []bool {
	const unset = math.MinInt64
	values := make([]int64, len(m.Domains))
	for x, d := range m.Domains {
		values[x] = d.Min()
		if d.Size() > 1 {
			values[x] = unset
		}
	}
	for i, x := range m.Vars {
		values[x] = solution[i]
	}
	for _, set := range m.Introduced {
		set(values)
	}
	return collect.Map(values, func(v int64) bool { return v != unset })
}

package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// fewestTimedTerms is on how many times a cost must depend to be a sum over them.
const fewestTimedTerms = 3

// Forest is a relaxation of a schedule whose cost is a sum over its times, such as a total
// tardiness: each time keeps only one of the precedences that leave it.
type Forest struct {
	// Times has each time before the one that follows it.
	Times []Time
	// Rest is the cost, or a floor under it, less what the times cost.
	Rest flat.Sum
}

// Time is a start, or a variable that follows one.
type Time struct {
	Var flat.Var
	// Next is the precedence that it keeps, or nil.
	Next  *Precedence
	terms []timedTerm
}

// timedTerm is a term of the cost whose variable is a function of a time.
type timedTerm struct {
	flat.Term
	Outcome
}

// Cost returns what the time adds to the cost of a solution in which it has the value t.
func (c *Time) Cost(m Bounds, t int64) (cost int64) {
	for _, term := range c.terms {
		v, _ := term.At(t)
		cost += term.Coef * max(m.Min(term.Var), min(v, m.Max(term.Var)))
	}
	return cost
}

// Forest returns nil unless the cost depends on several times.
func (s *Structure) Forest() *Forest {
	return Once(s, func() *Forest {
		starts, floor := Starts(s.Resources()), s.Cost().Floor
		if len(starts) == 0 || len(floor.Terms) < fewestTimedTerms {
			return nil
		}
		graph, outcomes := s.Schedule(), OutcomesOf(s.model, starts)
		f, terms := &Forest{Rest: flat.Sum{Offset: floor.Offset}}, map[flat.Var][]timedTerm{}
		isTime := slices.Sorted(slices.Values(graph.Times))
		for _, t := range floor.Terms {
			_, follows := slices.BinarySearch(isTime, t.Var)
			switch o, isOutcome := outcomes[t.Var]; {
			case isOutcome:
				terms[starts[o.Node]] = append(terms[starts[o.Node]], timedTerm{t, o})
			case follows:
				terms[t.Var] = append(terms[t.Var], timedTerm{t, source(0, s.model.Domains[t.Var].Hull())})
			default:
				f.Rest.Terms = append(f.Rest.Terms, t)
			}
		}
		if len(terms) < fewestTimedTerms {
			return nil
		}
		f.plant(s.model, graph, starts, terms)
		return f
	})
}

// plant keeps for each time the first step of its longest path to one that costs something.
func (f *Forest) plant(m *flat.Model, graph *Schedule, starts []flat.Var, terms map[flat.Var][]timedTerm) {
	tails := map[flat.Var]float64{}
	for _, x := range slices.Backward(graph.Times) {
		time := Time{Var: x, terms: terms[x]}
		if len(time.terms) > 0 {
			tails[x] = 0
		}
		for _, p := range graph.Leaving[x] {
			rest, leads := tails[p.After]
			if tail := float64(p.Least(m)) + rest; leads && (time.Next == nil || tail > tails[x]) {
				time.Next, tails[x] = p, tail
			}
		}
		_, leads := tails[x]
		_, isStart := slices.BinarySearch(starts, x)
		if leads || isStart {
			f.Times = append(f.Times, time)
		}
	}
	slices.Reverse(f.Times)
}

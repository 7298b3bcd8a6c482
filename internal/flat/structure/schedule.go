package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Schedule is the graph of the precedences that always hold, from the tasks on, less those
// that would close a cycle.
type Schedule struct {
	// Times is the starts of the tasks and what follows any of them, in an order of the graph.
	Times []flat.Var
	// Leaving has the precedences in which a time is the earlier.
	Leaving map[flat.Var][]*Precedence
	// Makespan is the time that the cost rises with, alone or beside other terms, or NoVar. Nothing leaves it.
	Makespan flat.Var
}

// Schedule returns the model's precedence graph.
func (s *Structure) Schedule() *Schedule {
	return Once(s, func() *Schedule {
		g, starts, all := &Schedule{Leaving: map[flat.Var][]*Precedence{}, Makespan: flat.NoVar}, Starts(s.Resources()), s.Precedences()
		for i := range all {
			if p := &all[i]; p.When == flat.True() {
				g.Leaving[p.Before] = append(g.Leaving[p.Before], p)
			}
		}
		starts = append(starts, s.optionalEnds(starts)...)
		reached := g.reach(starts)
		g.Makespan = g.lastOf(reached, s.Cost().Terms)
		for _, x := range s.risingWithCost() {
			if slices.Contains(reached, x) {
				g.Makespan = x
			}
		}
		delete(g.Leaving, g.Makespan)
		g.sort(g.reach(starts), s.model)
		return g
	})
}

// optionalEnds returns the other times that an equation ties to the start of a task if that is present.
func (s *Structure) optionalEnds(starts []flat.Var) (ends []flat.Var) {
	optional := map[[2]flat.Var]bool{}
	for _, r := range s.Resources() {
		for _, t := range r.Tasks {
			if t.Optional {
				optional[[2]flat.Var{t.Start, t.Present}] = true
			}
		}
	}
	for _, p := range s.Precedences() {
		_, isStart := slices.BinarySearch(starts, p.After)
		if p.Tight && !isStart && optional[[2]flat.Var{p.Before, p.When.Var}] {
			ends = append(ends, p.After)
		}
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// lastOf returns the time that several others lead to, if the cost rises with it and with no other time.
func (g *Schedule) lastOf(times []flat.Var, cost []flat.Term) flat.Var {
	entering := map[flat.Var]int{}
	for _, x := range times {
		for _, p := range g.Leaving[x] {
			entering[p.After]++
		}
	}
	timed := slices.DeleteFunc(slices.Clone(cost), func(t flat.Term) bool { return t.Coef < 0 || entering[t.Var] == 0 })
	if len(timed) != 1 || entering[timed[0].Var] < 2 {
		return flat.NoVar
	}
	return timed[0].Var
}

// risingWithCost returns the cost, and then the variables of which it is a positive multiple plus a constant.
func (s *Structure) risingWithCost() (rising []flat.Var) {
	copies := []flat.Term{{Coef: 1, Var: s.model.Cost}} // the coefficient is only a sign
	for at := 0; at < min(len(copies), mostCopies); at++ {
		own := copies[at]
		if own.Coef > 0 {
			rising = append(rising, own.Var)
		}
		for i := range s.model.Rows {
			r := &s.model.Rows[i]
			if !r.IsEquation() || len(r.Terms) != 2 || flat.Coefficient(r.Terms, own.Var) == 0 {
				continue
			}
			other := flat.Term{Coef: own.Coef, Var: r.Terms[0].Var + r.Terms[1].Var - own.Var}
			if (r.Terms[0].Coef > 0) == (r.Terms[1].Coef > 0) {
				other.Coef = -own.Coef
			}
			if !slices.Contains(copies, other) {
				copies = append(copies, other)
			}
		}
	}
	return rising
}

func (g *Schedule) reach(from []flat.Var) []flat.Var {
	times, seen := slices.Clone(from), map[flat.Var]bool{}
	for _, x := range from {
		seen[x] = true
	}
	for at := 0; at < len(times); at++ {
		for _, p := range g.Leaving[times[at]] {
			if !seen[p.After] {
				seen[p.After], times = true, append(times, p.After)
			}
		}
	}
	return times
}

// sort puts the times in order. It breaks a cycle where only negative lags lead to a time, if it can.
func (g *Schedule) sort(times []flat.Var, m *flat.Model) {
	waiting, firmly, placed := map[flat.Var]int{}, map[flat.Var]int{}, map[flat.Var]bool{}
	count := func(p *Precedence, change int) {
		waiting[p.After] += change
		if p.Least(m) >= 0 || p.After == g.Makespan {
			firmly[p.After] += change
		}
	}
	for _, x := range times {
		for _, p := range g.Leaving[x] {
			count(p, 1)
		}
	}
	// A time is taken from the first queue that has one: ready, nearly ready, or any.
	queues := [][]flat.Var{nil, nil, slices.DeleteFunc(slices.Clone(times), func(x flat.Var) bool { return x == g.Makespan })}
	offer := func(x flat.Var) {
		if waiting[x] == 0 {
			queues[0] = append(queues[0], x)
		} else if firmly[x] == 0 {
			queues[1] = append(queues[1], x)
		}
	}
	for _, x := range times {
		offer(x)
	}
	for len(g.Times) < len(times) {
		first := slices.IndexFunc(queues, func(queue []flat.Var) bool { return len(queue) > 0 })
		x := queues[first][0]
		queues[first] = queues[first][1:]
		if placed[x] {
			continue
		}
		placed[x], g.Times = true, append(g.Times, x)
		g.Leaving[x] = slices.DeleteFunc(g.Leaving[x], func(p *Precedence) bool { return placed[p.After] })
		for _, p := range g.Leaving[x] {
			count(p, -1)
			offer(p.After)
		}
	}
}

// Tails returns, for each time that leads to the makespan, how long before that it surely is.
func (g *Schedule) Tails(b Bounds) map[flat.Var]int64 {
	tails := map[flat.Var]int64{g.Makespan: 0}
	for _, x := range slices.Backward(g.Times) {
		for _, p := range g.Leaving[x] {
			rest, leads := tails[p.After]
			known, has := tails[x]
			if tail := p.Least(b) + rest; leads && max(tail, -tail) <= ir.Limit && (!has || tail > known) {
				tails[x] = tail
			}
		}
	}
	return tails
}

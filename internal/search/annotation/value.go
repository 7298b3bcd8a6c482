package annotation

import (
	"iter"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

// ValueChoice is one of FlatZinc's ways to branch on a variable.
type ValueChoice struct {
	Literal func(f *branch.Frame, x engine.Var) engine.Lit
	// monotone choices reach the values in ascending or descending order, whatever the domain.
	monotone bool
	// Enumerates stays with a variable when one of its values is refuted.
	Enumerates bool
}

func valueChoices() map[string]*ValueChoice {
	lowest := func(f *branch.Frame, x engine.Var) int64 { return f.Engine.Min(x) }
	highest := func(f *branch.Frame, x engine.Var) int64 { return f.Engine.Max(x) }
	assign := func(value func(*branch.Frame, engine.Var) int64) func(*branch.Frame, engine.Var) engine.Lit {
		return func(f *branch.Frame, x engine.Var) engine.Lit { return engine.EQ(x, value(f, x)) }
	}
	exclude := func(value func(*branch.Frame, engine.Var) int64) func(*branch.Frame, engine.Var) engine.Lit {
		return func(f *branch.Frame, x engine.Var) engine.Lit { return engine.NE(x, value(f, x)) }
	}
	return map[string]*ValueChoice{
		"indomain":               {Literal: assign(lowest), monotone: true, Enumerates: true},
		"indomain_min":           {Literal: assign(lowest), monotone: true},
		"indomain_max":           {Literal: assign(highest), monotone: true},
		"indomain_middle":        {Literal: assign(nearestToMean)},
		"indomain_median":        {Literal: assign(median)},
		"indomain_random":        {Literal: assign((*branch.Frame).RandomValue)},
		"indomain_split":         {Literal: lowerHalf, monotone: true},
		"indomain_reverse_split": {Literal: upperHalf, monotone: true},
		"indomain_split_random":  {Literal: eitherHalf},
		"indomain_interval":      {Literal: firstInterval, monotone: true},
		"outdomain_min":          {Literal: exclude(lowest), monotone: true},
		"outdomain_max":          {Literal: exclude(highest), monotone: true},
		"outdomain_median":       {Literal: exclude(median)},
		"outdomain_random":       {Literal: exclude((*branch.Frame).RandomValue)},
	}
}

func lowerHalf(f *branch.Frame, x engine.Var) engine.Lit {
	return engine.LE(x, branch.Middle(f.Engine, x))
}

func upperHalf(f *branch.Frame, x engine.Var) engine.Lit { return lowerHalf(f, x).Not() }

func eitherHalf(f *branch.Frame, x engine.Var) engine.Lit {
	if f.Env.Rand.IntN(2) == 0 {
		return lowerHalf(f, x)
	}
	return upperHalf(f, x)
}

func firstInterval(f *branch.Frame, x engine.Var) engine.Lit {
	if end := firstIntervalEnd(f.Engine, x); end < f.Engine.Max(x) {
		return engine.LE(x, end)
	}
	return lowerHalf(f, x)
}

func median(f *branch.Frame, x engine.Var) int64 {
	e := f.Engine
	rank := (domainSize(e, x) - 1) / 2
	if !sparseAndWide(e, x) {
		return e.Nth(x, rank)
	}
	for part := range intervals(e, x) {
		if rank <= part.Hi-part.Lo {
			return e.Next(x, part.Lo+rank-1)
		}
		rank -= part.Hi - part.Lo + 1
	}
	return e.Max(x)
}

func nearestToMean(f *branch.Frame, x engine.Var) int64 {
	e := f.Engine
	middle := branch.Middle(e, x)
	below, above := e.Prev(x, middle+1), e.Next(x, middle)
	if below-e.Min(x) >= e.Max(x)-above {
		return below
	}
	return above
}

func firstIntervalEnd(e *engine.Engine, x engine.Var) int64 {
	end := e.Min(x)
	if initial := e.Network().Domain(x); !e.Network().Narrow(x) {
		return initial[initial.Locate(end)].Hi
	}
	if e.Size(x) == e.Max(x)-end+1 {
		return e.Max(x)
	}
	for e.Has(x, end+1) {
		end++
	}
	return end
}

// sparseAndWide reports whether x has gaps that the engine leaves out of its size.
func sparseAndWide(e *engine.Engine, x engine.Var) bool {
	return !e.Network().Narrow(x) && len(e.Network().Domain(x)) > 1
}

// domainSize is the engine's size, but exact for a domain such as {0, 50000, 100000}.
func domainSize(e *engine.Engine, x engine.Var) int64 {
	if !sparseAndWide(e, x) {
		return e.Size(x)
	}
	var size int64
	for part := range intervals(e, x) {
		size += part.Hi - part.Lo + 1
	}
	return size
}

// intervals yields what is left of each declared interval of a wide domain. It does not
// see the holes that the search has made within one.
func intervals(e *engine.Engine, x engine.Var) iter.Seq[ir.Interval] {
	return func(yield func(ir.Interval) bool) {
		declared := e.Network().Domain(x)
		e.Charge(len(declared))
		for _, part := range declared {
			left := ir.Interval{Lo: e.Next(x, part.Lo-1), Hi: e.Prev(x, part.Hi+1)}
			if left.Lo <= left.Hi && !yield(left) {
				return
			}
		}
	}
}

package race

import (
	"encoding/binary"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// fullSearchSpec is the strategy of the full search.
const fullSearchSpec = "learn"

// fullSearch is a learning search over the whole of an enumeration, beside the subsolvers
// that divide it into cubes. Those are fastest where solutions are many, but a
// cube may need a proof that only learning finds. Whichever side ends first has
// seen every solution, so each is listed only the first time that it is found.
type fullSearch struct {
	subsolver *subsolver
	over      []int
	listed    map[string]bool
	key       []byte
	retired   bool // solutions are no longer recorded, so its own cannot be told from repeats

	// What the other subsolvers have done since its last turn.
	otherTurns, otherSolutions int64
}

func newFullSearch(e entry, over []int) *fullSearch {
	e.share = fullSearchShare
	return &fullSearch{subsolver: &subsolver{entry: e}, over: over, listed: map[string]bool{}}
}

// enumeration gives the full search one cube, which holds everything.
func (f *fullSearch) enumeration() *strategy.Enumeration {
	taken := false
	return &strategy.Enumeration{
		Over: f.over,
		Next: func() ([]engine.Lit, bool) {
			first := !taken
			taken = true
			return nil, first
		},
		Done: func() { f.subsolver.turn.listedAll = true },
	}
}

// admit records a solution, and reports whether it is to be listed.
func (f *fullSearch) admit(s *strategy.Solution) bool {
	if f.retired && s.Finder == f.subsolver.Name {
		return false
	}
	f.key = f.key[:0]
	for _, x := range f.over {
		f.key = binary.AppendVarint(f.key, s.Values[x])
	}
	if f.listed[string(f.key)] {
		return false
	}
	if !f.retired {
		f.listed[string(f.key)] = true
	}
	if len(f.listed)*len(f.over) > fullSearchValues {
		f.retire()
	}
	return true
}

func (f *fullSearch) retire() { f.retired, f.subsolver.retired = true, true }

// pace sets the full search's share from a turn that has just ended.
func (f *fullSearch) pace(sub *subsolver) {
	if sub != f.subsolver {
		f.otherTurns++
		f.otherSolutions += sub.turn.solutions
		return
	}
	sub.share = fullSearchShare
	if f.otherSolutions > sub.turn.solutions*f.otherTurns {
		sub.share = outpacedFullSearchShare
	}
	f.otherTurns, f.otherSolutions = 0, 0
}

// settleFullSearch ends the race if the full search has listed every solution. It
// holds no cube, so nothing is lost if it cannot go on. The lock is held.
func (a *attempt) settleFullSearch() {
	f := a.fullSearch
	switch t := &f.subsolver.turn; {
	case f.retired:
	case t.listedAll, t.status == strategy.Exhausted:
		a.finish(f.subsolver.Name)
	case t.status == strategy.Broken:
		f.retire()
	}
	if f.retired {
		f.subsolver.strategy = nil
	}
}

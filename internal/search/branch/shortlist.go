package branch

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	fullScanLimit = 1500 // candidates that are always worth a scan
	rankedShare   = 16   // a refresh ranks one candidate in so many
	refreshPeriod = 6    // a refresh comes after so many times its own work
	leaders       = 16
	recentRoom    = 128
)

// shortlist stands in for a tier that is too large to scan at each decision. It
// is the leaders of the last full ranking, and the variables whose scores are
// likely to have risen since: those lately reduced or involved in a conflict.
type shortlist struct {
	ranked  []engine.Var
	tier    uint8
	edition int64
	cursor  engine.Cell // the edition, above how many of its leaders are fixed
	expires int64       // in the engine's work

	recent     []engine.Var // a ring
	nextRecent int
	isRecent   []bool
	vars       []engine.Var
}

func newShortlist(e *engine.Engine) *shortlist {
	return &shortlist{
		cursor:   e.NewCells(1),
		recent:   make([]engine.Var, recentRoom),
		isRecent: make([]bool, e.Network().Vars()),
	}
}

func (s *shortlist) note(e *engine.Engine, x engine.Var) {
	if !s.isRecent[x] {
		s.isRecent[s.recent[s.nextRecent]] = false
		s.isRecent[x], s.recent[s.nextRecent] = true, x
		s.nextRecent = (s.nextRecent + 1) % recentRoom
	}
	e.Charge(2)
}

func (s *shortlist) propagated(e *engine.Engine, step strategy.Step) {
	changed := e.ChangedAbove(max(e.Level()-1, 0))
	for _, c := range changed[max(0, len(changed)-recentRoom/2):] {
		if step.Failed || !e.Fixed(c.Var) {
			s.note(e, c.Var)
		}
	}
	if step.Failed {
		if c := e.Culprit(); c >= 0 && len(e.Network().Scope(c)) < recentRoom/2 {
			for _, x := range e.Network().Scope(c) {
				s.note(e, x)
			}
		}
	}
	if step.Failed || step.Refutation {
		s.note(e, step.Lit.Var)
	}
}

// shortlisted returns some unfixed variables of a tier that has one.
func (b *Brancher) shortlisted(tier uint8) []engine.Var {
	s, e := b.shortlist, b.e
	if s.tier != tier || e.Work() >= s.expires || !s.gatherLeaders(e) {
		before := e.Work()
		unfixed := b.tiers[tier].unfixed(e)
		b.top.Reset(len(unfixed)/rankedShare + leaders)
		b.Ordering.Rank(unfixed, &b.top)
		s.ranked = b.top.drain(s.ranked)
		e.Charge(2*len(unfixed) + 4*b.top.moves)
		s.tier, s.edition, s.expires = tier, s.edition+1, e.Work()+refreshPeriod*(e.Work()-before)
		s.gatherLeaders(e)
	}
	for _, x := range s.recent {
		if !e.Fixed(x) && b.tierOf[x] == tier {
			s.vars = append(s.vars, x)
		}
	}
	e.Charge(recentRoom)
	return s.vars
}

// gatherLeaders starts the list afresh, and reports whether a ranked variable is left.
func (s *shortlist) gatherLeaders(e *engine.Engine) bool {
	from := 0
	if cursor := e.Get(s.cursor); cursor>>32 == s.edition {
		from = int(uint32(cursor))
	}
	i := from
	for i < len(s.ranked) && e.Fixed(s.ranked[i]) {
		i++
	}
	e.Put(s.cursor, s.edition<<32|int64(i))
	e.Charge(i - from + leaders)
	s.vars = s.vars[:0]
	for _, x := range s.ranked[i:min(i+leaders, len(s.ranked))] {
		if !e.Fixed(x) && !s.isRecent[x] {
			s.vars = append(s.vars, x)
		}
	}
	return i < len(s.ranked)
}

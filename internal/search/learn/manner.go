package learn

import (
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Shares of the work, where the search's own manner has 1.
const optimisticShare, greedyShare, annotatedShare = 0.4, 0.3, 0.3

// driedUp is the least part of their shares that the other manners keep. They lose the
// rest as the latest solution grows old, since it is the search's own that proves.
const driedUp = 0.2

// A run in another manner ends after one part in longestAside of all work so far, but
// not before leastAside.
const longestAside, leastAside = 8, 1 << 20

// manner is one way to branch. A search's manners take turns at restarts, by their
// shares of the work, so each has the clauses that the others learn.
type manner struct {
	style Style
	share float64
	// build returns the brancher, when that is first needed. Without it the activity branches.
	build    func() strategy.Brancher
	brancher strategy.Brancher

	virtual float64 // work over share
	runs    uint64
}

// manners is those of one search, its own first. A search that has only that has none.
type manners struct {
	all        []manner
	current    int
	runStart   int64
	improvedAt int64 // the work by the latest solution, whoever found it
}

// addManners gives a search by activity the other manners that suit its problem. They
// leave the literals' activity alone: what they stumble on would mislead the proof.
func (s *search) addManners() {
	a, p := s.activity, s.program
	all := []manner{{style: a.Style, share: 1}}
	if p.Cost != engine.NoVar {
		all = append(all,
			manner{style: Style{Guided: a.Guided, Optimistic: true}, share: optimisticShare},
			manner{style: Style{Guided: a.Guided}, share: greedyShare, build: func() strategy.Brancher { return newGreedy(a, s.env.Rand) }})
	}
	if len(p.Problem.Search) > 0 {
		all = append(all, manner{share: annotatedShare, build: func() strategy.Brancher {
			h := branch.Heuristic(heuristics.Annotated())
			return visitor{h.Brancher(&branch.Frame{Env: s.env, Program: p, Engine: s.e}, h.Defaults()), a}
		}})
	}
	if len(all) > 1 {
		s.manners.all = all
	}
}

// visitor is another brancher, whose solutions the activity also aims at.
type visitor struct {
	strategy.Brancher
	host *Activity
}

func (v visitor) Solved() {
	v.Brancher.Solved()
	v.host.Solved()
}

// next books the last run, and returns the manner that is furthest behind.
func (m *manners) next(work int64) *manner {
	last := &m.all[m.current]
	share := last.share
	if m.aside() {
		share *= max(driedUp, float64(m.improvedAt+leastAside)/float64(work+leastAside))
	}
	last.virtual += float64(work-m.runStart) / share
	m.runStart = work
	for i := range m.all {
		if m.all[i].virtual < m.all[m.current].virtual {
			m.current = i
		}
	}
	return &m.all[m.current]
}

// aside reports whether the run is in another manner than the search's own.
func (m *manners) aside() bool { return m.current > 0 }

// overdue reports whether the run should end for the sake of the other manners.
func (m *manners) overdue(work int64) bool {
	return m.aside() && work-m.runStart > max(leastAside, work/longestAside)
}

// beginManner sets the search up for a run, and returns the conflicts that this may take.
func (s *search) beginManner() int64 {
	if s.manners.all == nil {
		return s.brancher.Restarted()
	}
	a, m := s.activity, s.manners.next(s.e.Work())
	a.Style, a.modes.suspended, s.brancher = m.style, s.manners.aside(), a
	if !s.manners.aside() {
		return a.Restarted()
	}
	if m.build != nil {
		if m.brancher == nil {
			m.brancher = m.build()
		}
		s.brancher = m.brancher
		s.brancher.Restarted()
	}
	m.runs++
	return a.unit * int64(strategy.Luby(m.runs))
}

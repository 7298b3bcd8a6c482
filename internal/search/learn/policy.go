package learn

import (
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// policy is a branching policy. A search's policies take turns at restarts, by their
// shares of the work, so each has the clauses that the others learn.
type policy struct {
	style Style
	share float64
	// build returns the brancher, when that is first needed. Without it the activity branches.
	build    func() strategy.Brancher
	brancher strategy.Brancher

	virtual float64 // work over share
	runs    uint64
	foundAt int64 // the work by its own latest solution
}

// policies is those of one search: the primary one, and then the secondary ones. It is
// empty if there are no secondary ones.
type policies struct {
	all      []policy
	current  int
	runStart int64
	solved   bool // there is a solution, whoever found it
}

// addPolicies gives a search by activity the secondary policies that suit its problem.
// They do not bump literals, since their conflicts would mislead the search for a proof.
func (s *search) addPolicies() {
	a, p := s.activity, s.program
	all := []policy{{style: a.Style, share: 1}}
	if p.Cost != engine.NoVar {
		all = append(all,
			policy{style: Style{Guided: a.Guided, Optimistic: true}, share: optimisticShare},
			policy{style: Style{Guided: a.Guided}, share: greedyShare, build: func() strategy.Brancher { return newGreedy(a, s.env.Rand) }})
	}
	if len(p.Problem.Search) > 0 {
		all = append(all, policy{share: annotatedShare, build: func() strategy.Brancher {
			h := branch.Heuristic(heuristics.Annotated())
			return observed{h.Brancher(&branch.Frame{Env: s.env, Program: p, Engine: s.e}, h.Defaults()), a}
		}})
	}
	if len(all) > 1 {
		s.policies.all = all
	}
}

// observed is another brancher, whose solutions the activity also aims at.
type observed struct {
	strategy.Brancher
	activity *Activity
}

func (v observed) Solved() {
	v.Brancher.Solved()
	v.activity.Solved()
}

// next accounts for the last run, and returns the policy that is furthest behind.
func (m *policies) next(work int64) *policy {
	last := &m.all[m.current]
	share := last.share
	if m.secondary() {
		recency, least := float64(last.foundAt+leastSecondaryRun)/float64(work+leastSecondaryRun), leastUnsolvedPart
		if m.solved {
			least = leastSolvedPart
		}
		share *= max(least, recency*recency)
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

// found credits the running policy with a solution.
func (m *policies) found(work int64) {
	if m.all != nil {
		m.all[m.current].foundAt = work
	}
}

// secondary reports whether the run is under a secondary policy.
func (m *policies) secondary() bool { return m.current > 0 }

// overdue reports whether the run should end for the sake of the other policies.
func (m *policies) overdue(work int64) bool {
	return m.secondary() && work-m.runStart > max(leastSecondaryRun, work/secondaryRunDivisor)
}

// beginPolicy sets the search up for a run, and returns the conflicts that this may take.
func (s *search) beginPolicy() int64 {
	if s.policies.all == nil {
		return s.brancher.Restarted()
	}
	a, m := s.activity, s.policies.next(s.e.Work())
	a.Style, a.modes.suspended, s.brancher = m.style, s.policies.secondary(), a
	if !s.policies.secondary() {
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

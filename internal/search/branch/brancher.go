package branch

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// adviceCycle is coprime with the cycles of orderings and of values.
const adviceCycle = 5

// Brancher is the strategy.Brancher around an ordering.
type Brancher struct {
	values
	e        *engine.Engine
	Ordering Ordering
	script   Script
	inOrder  bool
	choices  int // how many of the best variables the choice is among
	top      Top

	tierOf     []uint8
	tiers      [tiers]candidates
	tier       uint8 // the first with an unfixed variable
	shortlist  *shortlist
	lastChoice int64 // the engine's work by then

	lastConflict  lastConflict
	conflictOrder *conflictOrder
	takesAdvice   bool
	advised       int          // how many FAC variables the board had
	opening       []engine.Var // these come first, until a conflict
	keepsOpening  bool         // or until the run ends
	scratch       []engine.Var

	schedule schedule
	forget   int32
	best     *strategy.Solution
}

// New returns a brancher with the settings of Keys; one that is missing is off.
func New(ordering Ordering, s strategy.Settings, f *Frame) *Brancher {
	b := &Brancher{
		values:       newValues(f, s, ordering),
		e:            f.Engine,
		Ordering:     ordering,
		choices:      1,
		lastConflict: lastConflict{k: s.Int(KeyLastConflict), candidate: engine.NoVar},
		takesAdvice:  s.On(KeyFAC),
		keepsOpening: s[KeyFocus] == "run",
		schedule:     newSchedule(s, f.Program.Problem),
		forget:       int32(s.Int(KeyForget)),
	}
	b.script, _ = ordering.(Script)
	_, b.inOrder = ordering.(InOrder)
	if s[KeyTies] == "random" {
		b.choices, b.inOrder = 2, false
	}
	b.tierOf, b.tiers = sortIntoTiers(f, s.On(KeyPrimary))
	if len(f.Program.Vars) > fullScanLimit && !b.inOrder {
		b.shortlist = newShortlist(b.e)
	}
	if s.On(KeyConflictOrder) {
		b.conflictOrder = newConflictOrder(len(b.tierOf))
	}
	return b
}

// Branch returns the next literal to try, or false when every variable is fixed.
func (b *Brancher) Branch() (engine.Lit, bool) {
	for b.tier = 0; len(b.tiers[b.tier].Rest(b.e)) == 0; {
		b.tier++
		if b.tier == tiers {
			return engine.Lit{}, false
		}
	}
	b.e.Charge(16)
	return b.narrowed(b.literal(b.variable())), true
}

func (b *Brancher) variable() engine.Var {
	x := b.lastConflict.choose(b)
	if x == engine.NoVar && len(b.opening) > 0 {
		x = b.opener()
	}
	if x == engine.NoVar && b.conflictOrder != nil {
		x = b.conflictOrder.choose(b)
	}
	if x == engine.NoVar && b.script != nil {
		x = b.script.Next(b.tier <= tierDistinguishing)
	}
	if x == engine.NoVar && !b.inOrder && b.tier != tierAuxiliary {
		x = b.among(b.worthRanking())
		b.lastChoice = b.e.Work()
	}
	if x == engine.NoVar {
		x = b.tiers[b.tier].Rest(b.e)[0]
	}
	return x
}

func (b *Brancher) literal(x engine.Var) engine.Lit {
	auxiliary := b.tierOf[x] == tierAuxiliary
	if want, ok := b.preferred(x); ok && !auxiliary {
		return engine.EQ(x, want)
	}
	if b.script != nil {
		if l, ok := b.script.Branch(x); ok {
			return l
		}
	}
	if auxiliary && x == maximised(b.Program) {
		return engine.EQ(x, b.e.Max(x))
	}
	if auxiliary {
		return engine.EQ(x, b.e.Min(x))
	}
	return b.byRule(x)
}

// eligible reports whether x may be chosen out of turn.
func (b *Brancher) eligible(x engine.Var) bool {
	return !b.e.Fixed(x) && (b.tierOf[x] <= b.tier || b.script != nil && b.tier > tierDistinguishing)
}

// worthRanking returns every candidate, unless they are many and would cost more
// to scan than the propagation since the last choice did.
func (b *Brancher) worthRanking() []engine.Var {
	c := &b.tiers[b.tier]
	if n := c.atMost(b.e); n > fullScanLimit && b.e.Work()-b.lastChoice < 3*int64(n) {
		return b.shortlisted(b.tier)
	}
	return c.unfixed(b.e)
}

func (b *Brancher) among(vars []engine.Var) engine.Var {
	b.top.Reset(b.choices)
	b.Ordering.Rank(vars, &b.top)
	b.e.Charge(len(vars))
	if len(b.top.heap) == 0 {
		return engine.NoVar
	}
	if len(b.top.heap) == 1 {
		return b.top.heap[0].x
	}
	return b.top.heap[b.Env.Rand.IntN(2)].x
}

// Open has these variables of the problem come first, until the next conflict or,
// with focus=run, the end of the run.
func (b *Brancher) Open(vars []int) {
	b.opening = b.opening[:0]
	for _, i := range vars[:min(len(vars), fullScanLimit)] {
		b.opening = append(b.opening, b.Program.Vars[i])
	}
}

func (b *Brancher) opener() engine.Var {
	b.scratch = b.scratch[:0]
	for _, x := range b.opening {
		if b.eligible(x) {
			b.scratch = append(b.scratch, x)
		}
	}
	b.e.Charge(len(b.opening))
	if len(b.scratch) == 0 && !b.keepsOpening {
		b.opening = b.opening[:0]
	}
	return b.among(b.scratch)
}

// Propagated passes a branch's outcome to the ordering and its aids.
func (b *Brancher) Propagated(step strategy.Step) {
	if b.e.Interrupted() {
		return
	}
	x := step.Lit.Var
	b.Ordering.Propagated(step)
	if b.shortlist != nil {
		b.shortlist.propagated(b.e, step)
	}
	if step.Failed || step.Refutation {
		b.missedIn[x] = b.run
		if b.tierOf[x] != tierAuxiliary {
			b.lastConflict.refuted(x)
		}
	}
	if step.Failed && !b.keepsOpening {
		b.opening = b.opening[:0]
	}
	if step.Failed && b.conflictOrder != nil {
		b.conflictOrder.stamp(x)
	}
}

// Scripted reports whether the decisions are the model's own, so that a search may add none.
func (b *Brancher) Scripted() bool {
	_, own := b.Ordering.(ModelSearch)
	return own
}

// Solved ends the focus on old conflicts, which a solution has resolved.
func (b *Brancher) Solved() { b.lastConflict.clear() }

// Restarted begins a run, and returns how many conflicts it may take.
func (b *Brancher) Restarted() int64 {
	forget := b.forget > 0 && b.run > 0 && b.run%b.forget == 0
	b.run++
	b.Ordering.Restarted(forget)
	b.lastConflict.clear()
	if forget && b.conflictOrder != nil {
		b.conflictOrder.clear()
	}
	if b.shortlist != nil {
		b.shortlist.expires = 0
	}
	b.opening = b.opening[:0]
	if b.takesAdvice {
		// Never two runs in a row, so that bad advice cannot ruin the search.
		advice := b.Env.Port.FAC()
		if b.run%adviceCycle == 0 || b.run%adviceCycle == 2 && len(advice) > b.advised {
			b.Open(advice)
			b.advised = len(advice)
		}
	}
	before := b.best
	b.best = b.Env.Port.Best()
	return b.schedule.next(b.best != before)
}

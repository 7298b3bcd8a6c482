package lp

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
)

const (
	// simplexPerWork is how many of the simplex's units of work, or terms looked at, make one of the engine's.
	simplexPerWork = 2
	// mostEchoes is how often one call solves again because propagation moved a bound past the solution.
	mostEchoes = 3
	// leastWork lets a solve get somewhere even when its deadline has passed.
	leastWork = 20_000
	tolerance = 1e-6
)

// Verdict is how Propagate ended.
type Verdict uint8

const (
	// Solved leaves a relaxed solution, and the engine at a fixpoint.
	Solved Verdict = iota
	// Conflict leaves the engine failed, or interrupted.
	Conflict
	// Unfinished leaves the engine at a fixpoint. Another call goes on.
	Unfinished
	// Unknown leaves the engine at a fixpoint, after numerical trouble.
	Unknown
)

// Propagator is a relaxation, solved within the domains of an engine.
type Propagator struct {
	// Conflicts counts the conflicts that the rows have caused.
	Conflicts int64
	// Distort, if set, changes every number that is read from the simplex. Tests set it.
	Distort func(float64) float64

	e       *engine.Engine
	stopped func() bool
	program *relax.Relaxation
	simplex *simplex.Solver
	charged int64 // of the simplex's work

	box    exact.Box // the engine's bounds, when last read
	ground exact.Box // its bounds at ground
	// unfloored is the column that alone makes up the cost, or none. The side of it that
	// the cost pushes against is never tightened, so that the optimum stays telling.
	unfloored exact.Term

	root Root
	solution
	pool
	proofs
	separation
}

// solution is the last answer of the simplex.
type solution struct {
	values    []float64
	objective float64
	current   bool  // it is optimal within box, and has been concluded from
	proved    int64 // the least objective that it was found to allow
	entries   []simplex.Entry
}

// New returns a propagator, and hosts it in an engine that records. Load gives it a program.
func New(e *engine.Engine) *Propagator {
	p := &Propagator{e: e, stopped: e.Stopped}
	p.liveProofs = e.NewCells(1)
	e.Host(p)
	return p
}

// Load starts on the part of a relaxation that the engine, which is at ground, leaves open.
func (p *Propagator) Load(r *relax.Relaxation) {
	p.adopt(r)
	p.readBounds(func(int32, int64, int64) {})
	p.adopt(r.Restrict(p.box, p.e.Poll))
	p.ground, p.simplex, p.charged = p.box.Clone(), simplex.New(), 0
	p.solution = solution{values: make([]float64, len(p.box.Lo)), objective: math.MinInt64}
	for col := range p.solvedColumns() {
		p.e.Poll()
		p.simplex.AddColumn(float64(p.box.Lo[col]), float64(p.box.Hi[col]), 0)
	}
	for _, t := range p.costTerms() {
		p.simplex.SetCost(int(t.Col), float64(t.Coef))
	}
	p.root = Root{Values: make([]float64, p.solvedColumns()), ReducedCosts: make([]float64, p.solvedColumns())}
	p.fillPool()
	p.suggestBasis()
	p.separation = separation{}
	const workPerTerm = 12
	p.e.Charge(workPerTerm * (p.terms + len(r.Columns) + len(r.Rows)))
}

func (p *Propagator) adopt(r *relax.Relaxation) {
	p.program, p.box, p.unfloored = r, r.Box.Clone(), exact.Term{Col: -1}
	if terms := p.costTerms(); len(terms) == 1 && r.Box.Span(terms[0].Col) > 1 {
		p.unfloored = terms[0]
	}
}

// Snapshot returns the relaxation with the cuts that bind at ground, to be loaded at once,
// here or elsewhere. It holds where this engine's ground does.
func (p *Propagator) Snapshot() *relax.Relaxation {
	r := *p.program
	r.Box, r.Rows = p.ground, make([]relax.Row, 0, len(p.rows))
	for _, row := range p.rows {
		if row.Tight || !row.Cut {
			r.Rows = append(r.Rows, row.Row)
		}
	}
	return &r
}

func (p *Propagator) costTerms() []exact.Term {
	terms := p.program.Cost.Terms
	return terms[:max(len(terms)-1, 0)]
}

// solvedColumns is the number of columns in the simplex: all but the objective, which comes next.
func (p *Propagator) solvedColumns() int32 {
	if p.program.Optimises() {
		return int32(len(p.program.Columns) - 1)
	}
	return int32(len(p.program.Columns))
}

// Propagate solves the relaxation, unless its solution still stands, and passes what
// follows to the engine, which is at a fixpoint. It gives up when the engine's Work
// reaches the deadline.
func (p *Propagator) Propagate(deadline int64) Verdict {
	if p.program.Impossible {
		p.e.Fail(engine.Given())
		return Conflict
	}
	p.followLevel()
	p.sync()
	for echo := 0; !p.current && echo <= mostEchoes; echo++ {
		verdict := p.solve(deadline)
		if verdict != Solved {
			return verdict
		}
		p.sync()
	}
	return Solved
}

// solve reaches an optimum that violates no row of the pool, and concludes from it.
func (p *Propagator) solve(deadline int64) Verdict {
	cutoff := p.program.Optimises()
	p.retireSlackRows()
	for {
		switch p.run(deadline, cutoff) {
		case simplex.Infeasible:
			return p.conclude(p.simplex.Ray(p.entries[:0]), false, Unknown)
		case simplex.CutOff:
			if p.concludeFromDuals(Unknown) == Conflict {
				return Conflict
			}
			cutoff = false
		case simplex.Stopped:
			if p.e.Explaining() {
				return Unfinished
			}
			p.objective = p.readObjective()
			return p.concludeFromDuals(Unfinished)
		case simplex.Failed:
			return Unknown
		case simplex.Optimal:
			p.readSolution()
			p.current = !p.admitViolatedRows()
			if p.current {
				p.ageRows()
				if !p.e.Explaining() {
					p.keepRoot()
				}
				return p.concludeFromDuals(Solved)
			}
		}
	}
}

func (p *Propagator) run(deadline int64, cutoff bool) simplex.Status {
	limits := p.limits(cutoff)
	limits.Work = simplexPerWork * max(min(deadline-p.e.Work(), math.MaxInt64/4/simplexPerWork), leastWork)
	status := p.simplex.Solve(limits)
	p.chargeSimplex()
	if p.Distort != nil && p.Distort(0) != 0 {
		return (status + 1) % (simplex.Failed + 1)
	}
	return status
}

func (p *Propagator) limits(cutoff bool) simplex.Limits {
	limits := simplex.Limits{Interrupted: p.stopped, HasCutoff: cutoff}
	if cutoff {
		const margin, relativeMargin = 1e-4, 1e-10
		most := float64(p.box.Hi[p.solvedColumns()]) + float64(p.program.Cost.Hi)
		limits.Cutoff = most + margin + relativeMargin*math.Abs(most)
	}
	return limits
}

func (p *Propagator) chargeSimplex() {
	p.e.Charge(int((p.simplex.Work() - p.charged) / simplexPerWork))
	p.charged = p.simplex.Work()
}

func (p *Propagator) read(v float64) float64 {
	if p.Distort != nil {
		return p.Distort(v)
	}
	return v
}

// readValue keeps a column within its bounds, whatever the simplex says.
func (p *Propagator) readValue(col int32) float64 {
	v, lo := p.read(p.simplex.Value(int(col))), float64(p.box.Lo[col])
	if !(v > lo) {
		return lo
	}
	return min(v, float64(p.box.Hi[col]))
}

func (p *Propagator) readSolution() {
	n := p.solvedColumns()
	for col := range n {
		p.values[col] = p.readValue(col)
	}
	p.e.Charge(int(n))
	p.objective = p.readObjective()
}

// readObjective returns the simplex's bound in the units of the cost. It is always finite.
func (p *Propagator) readObjective() float64 {
	if !p.program.Optimises() {
		return 0
	}
	c := &p.program.Columns[p.solvedColumns()]
	steps := p.read(p.simplex.Objective()) - float64(p.program.Cost.Hi)
	if cost := steps*float64(c.Step) + float64(c.Lit.Value); math.Abs(cost) < math.MaxInt64 {
		return cost
	}
	return float64(p.e.Min(c.Lit.Var))
}

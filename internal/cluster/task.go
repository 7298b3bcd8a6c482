package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// task is a problem and what is asked of it.
type task struct {
	problem *ir.Problem
	query
}

func (t *task) optimising() bool { return len(t.problem.Objectives) > 0 }

// cutSolution takes a solution from the front of received data, and checks it.
func (t *task) cutSolution(data []byte, finder string) (*strategy.Solution, []byte, error) {
	values, rest, err := codec.CutValues(data, len(t.problem.Vars))
	var s *strategy.Solution
	if err == nil {
		s, err = race.Checked(t.problem, t.Assume, values, finder)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("received a wrong solution: %w", err)
	}
	return s, rest, nil
}

// receive returns the state's best solution, checked.
func (t *task) receive(ctx context.Context, j *job, stored *storedSolution) (*strategy.Solution, error) {
	data, err := j.unpack(ctx, stored.Values)
	if err != nil {
		return nil, err
	}
	s, _, err := t.cutSolution(data, stored.Finder)
	if err == nil && s.Cost != stored.Cost {
		return nil, errors.New("received a wrong solution: its cost is not as stated")
	}
	return s, err
}

// compiled is a task as every worker has it.
type compiled struct {
	task
	solver   *race.Solver
	programs []*compile.Program // of a race on the whole problem, by flavour
	network  string             // their fingerprint
	// agreed says that the client has the same network. All such workers drop the same solutions in
	// presolve, so their parts together keep an optimum. Other workers search their parts in full.
	agreed bool
}

// compileTask gives the same fingerprint wherever a literal means the same.
func compileTask(ctx context.Context, encoded []byte, q question) (_ *compiled, err error) {
	defer recovered(&err)
	c := &compiled{task: task{query: q.query}}
	if c.problem, err = codec.Decode(encoded); err != nil {
		return nil, err
	}
	if c.solver, err = race.NewSolver(c.problem, q.Presolve); err != nil {
		return nil, err
	}
	if !c.wellFormed(q.Assume) || !c.hasVars(q.Over) {
		return nil, errors.New("the question names a variable that the problem lacks")
	}
	stop, release := stopFlag(ctx)
	defer release()
	flavours, digest := []compile.Flavour{compile.ForMAC, compile.ForLearning}, sha256.New()
	if q.Count {
		flavours = flavours[:1] // no clause travels
	}
	digest.Write([]byte(digestOf(encoded, q.query)))
	for _, flavour := range flavours {
		p := c.solver.Program(race.Config{Mix: q.Mix, Assume: q.Assume, All: q.Count}, flavour, stop, ctx.Done())
		if p == nil {
			return nil, ctx.Err()
		}
		fmt.Fprintln(digest, p.Vars, p.Common, p.Cost)
		p.Net.Describe(digest)
		c.programs = append(c.programs, p)
	}
	c.network = fmt.Sprintf("%x", digest.Sum(nil)[:12])
	c.agreed = c.network == q.Network
	return c, nil
}

func digestOf(encoded []byte, q query) string {
	digest := sha256.New()
	digest.Write(encoded)
	digest.Write(seal(q))
	return fmt.Sprintf("%x", digest.Sum(nil))
}

func (t *task) hasVars(vars []int) bool {
	return !slices.ContainsFunc(vars, func(x int) bool { return x < 0 || x >= len(t.problem.Vars) })
}

func (t *task) wellFormed(c cube) bool {
	return !slices.ContainsFunc(c, func(a race.Assumption) bool { return !t.hasVars([]int{a.Var}) || a.Op > engine.OpNE })
}

func (c *compiled) wellFormedFact(f strategy.Fact) bool {
	return int(f.Flavour) < len(c.programs) && len(f.Lits) > 0 && f.Glue >= 0 && !slices.ContainsFunc(f.Lits, func(l engine.Lit) bool {
		return l.Var < 0 || int(l.Var) >= c.programs[f.Flavour].Net.Vars() || l.Op > engine.OpNE || l.Value < -4*ir.Limit || l.Value > 4*ir.Limit
	})
}

// split returns about the wanted number of cubes that partition one. Each holds
// only what it adds. A count is split by the variables that tell solutions apart.
func (c *compiled) split(ctx context.Context, within cube, wanted int) (_ []cube, err error) {
	defer recovered(&err)
	stop, release := stopFlag(ctx)
	defer release()
	p := c.programs[compile.ForMAC]
	env := strategy.Env{Stop: stop, Assumptions: race.Literals(p, slices.Concat(c.Assume, within))}
	owner := map[engine.Var]int{}
	for x, v := range p.Vars {
		owner[v] = x
	}
	vars := p.Primary
	if c.Count {
		vars = nil
		for _, x := range c.Over {
			vars = append(vars, p.Vars[x])
		}
	}
	var cubes []cube
	for _, lits := range race.Split(env.NewEngine(p), vars, wanted) {
		var more cube
		for _, l := range lits {
			x, declared := owner[l.Var]
			if !declared {
				return nil, errors.New("split on a variable that the problem lacks")
			}
			// Of two bounds on one side of a variable, the later is the tighter.
			more = slices.DeleteFunc(more, func(a race.Assumption) bool { return a.Var == x && a.Op == l.Op && l.Op <= engine.OpLE })
			more = append(more, race.Assumption{Var: x, Op: l.Op, Value: l.Value})
		}
		cubes = append(cubes, more)
	}
	return cubes, ctx.Err()
}

func stopFlag(ctx context.Context) (*atomic.Bool, func() bool) {
	stop := new(atomic.Bool)
	return stop, context.AfterFunc(ctx, func() { stop.Store(true) })
}

// recovered keeps one job from taking down a worker that others need.
func recovered(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}

package branch

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// maxOwners is the most variables that an auxiliary one stands for.
const maxOwners = 8

// Frame is what the orderings of one search look at.
type Frame struct {
	Env     *strategy.Env
	Program *compile.Program
	Engine  *engine.Engine

	owners *lists
}

// lists is a list of variables for each index.
type lists struct {
	start []int32
	vars  []engine.Var
}

func (l *lists) of(i int32) []engine.Var { return l.vars[l.start[i]:l.start[i+1]] }

// Size returns the number of values of x, as a score's denominator.
func (f *Frame) Size(x engine.Var) float64 { return float64(f.Engine.Size(x)) }

// Scores returns a zero for each variable of the network.
func (f *Frame) Scores() []float64 { return make([]float64, f.Program.Net.Vars()) }

// Decisive marks the problem's own variables, less the one that holds its objective.
// What happens to the others depends on how constraints were split, and on the
// objective's units, so an ordering must not count it.
func (f *Frame) Decisive() []bool {
	p := f.Program
	marked := make([]bool, p.Net.Vars())
	for _, x := range p.Vars {
		marked[x] = x != p.Cost
	}
	if x := p.Problem.ObjectiveVar(); x >= 0 {
		marked[p.Vars[x]] = false
	}
	return marked
}

// RankOverSize offers each variable with its score divided by its domain's size.
func (f *Frame) RankOverSize(scores []float64, vars []engine.Var, top *Top) {
	e := f.Engine
	for _, x := range vars {
		top.Offer(x, scores[x], float64(e.Size(x)))
	}
}

// Degrees sets each variable's score to the number of its constraints, at least 1.
func (f *Frame) Degrees(scores []float64) {
	clear(scores)
	net := f.Program.Net
	for c := range net.Constraints() {
		for _, x := range net.Scope(c) {
			scores[x]++
		}
		f.Engine.Charge(len(net.Scope(c)))
	}
	for x := range scores {
		scores[x] = max(scores[x], 1)
	}
}

// Owners returns the variables that weight on x belongs to: x itself or, for an
// auxiliary variable, the few of the problem's that it was made from.
func (f *Frame) Owners(x engine.Var) []engine.Var {
	if f.owners == nil {
		f.owners = collect.Once(&f.Program.Net.Derived, func() *lists { return findOwners(f.Program, f.Decisive(), f.Engine.Poll) })
	}
	return f.owners.of(int32(x))
}

// findOwners gives an auxiliary variable the variables of the constraint that it
// came from or, where that is large, those of the first propagator that has it.
func findOwners(p *compile.Program, isProblem []bool, poll func()) *lists {
	byOrigin := make([][]engine.Var, len(p.Problem.Constraints))
	for c, origin := range p.Origins {
		poll()
		for _, x := range p.Net.Scope(c) {
			if origin >= 0 && isProblem[x] {
				byOrigin[origin] = withFew(byOrigin[origin], x)
			}
		}
	}
	owners, met := make([][]engine.Var, p.Net.Vars()), slices.Clone(isProblem)
	for c, origin := range p.Origins {
		poll()
		scope := p.Net.Scope(c)
		if !slices.ContainsFunc(scope, func(x engine.Var) bool { return !met[x] }) {
			continue
		}
		var found []engine.Var
		if origin >= 0 && len(byOrigin[origin]) <= maxOwners {
			found = slices.Clip(byOrigin[origin])
		}
		for _, x := range scope {
			if isProblem[x] {
				found = withFew(found, x)
			}
			found = withFew(found, owners[x]...)
		}
		for _, x := range scope {
			if !met[x] && len(found) <= maxOwners {
				owners[x] = found
			}
			met[x] = true
		}
	}
	all := &lists{start: make([]int32, 1, len(owners)+1)}
	for x, vars := range owners {
		all.vars = append(all.vars, vars...)
		if len(vars) == 0 {
			all.vars = append(all.vars, engine.Var(x))
		}
		all.start = append(all.start, int32(len(all.vars)))
	}
	return all
}

// withFew adds to a set, which stops growing once it is past maxOwners.
func withFew(set []engine.Var, more ...engine.Var) []engine.Var {
	for _, x := range more {
		if len(set) <= maxOwners && !slices.Contains(set, x) {
			set = append(set, x)
		}
	}
	return set
}

package branch

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// graph links constraints and variables, with owners in the place of auxiliary
// variables. Each variable has a slot for each of its constraints. Searches share it.
type graph struct {
	scopes    lists
	slotOf    []int32 // beside scopes.vars
	firstSlot []int32 // by variable
	// partner is, by slot, the other variable of a binary constraint, Zero for a
	// unary one, or else the complement of the constraint.
	partner []engine.Var
}

func newGraph(f *Frame) *graph {
	net := f.Program.Net
	g := &graph{firstSlot: make([]int32, net.Vars()+1)}
	g.scopes.start = make([]int32, 1, net.Constraints()+1)
	lastIn := slices.Repeat([]int32{-1}, net.Vars())
	for c := range int32(net.Constraints()) {
		f.Engine.Poll()
		for _, member := range net.Scope(int(c)) {
			for _, x := range f.Owners(member) {
				if lastIn[x] != c {
					lastIn[x], g.scopes.vars = c, append(g.scopes.vars, x)
					g.firstSlot[x+1]++
				}
			}
		}
		g.scopes.start = append(g.scopes.start, int32(len(g.scopes.vars)))
	}
	for x := range net.Vars() {
		g.firstSlot[x+1] += g.firstSlot[x]
	}
	g.slotOf, g.partner = make([]int32, 0, len(g.scopes.vars)), make([]engine.Var, len(g.scopes.vars))
	next := slices.Clone(g.firstSlot)
	for c := range int32(net.Constraints()) {
		f.Engine.Poll()
		scope := g.scopes.of(c)
		for i, x := range scope {
			if len(scope) == 2 {
				g.partner[next[x]] = scope[1-i]
			} else if len(scope) > 2 {
				g.partner[next[x]] = engine.Var(^c)
			}
			g.slotOf = append(g.slotOf, next[x])
			next[x]++
		}
	}
	return g
}

package race

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// cubeQueue divides an enumeration into cubes, which hold each solution once.
type cubeQueue struct {
	all   [][]engine.Lit
	taken atomic.Int64
	open  int
}

// close counts finished cubes, and reports whether none is left.
func (p *cubeQueue) close(n int) bool {
	p.open -= n
	return p.open == 0
}

// divide prepares the subsolvers to enumerate. It reports false if the attempt is over.
func (a *attempt) divide() (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			a.mu.Lock()
			defer a.mu.Unlock()
			a.fault(a.subsolvers[0], fmt.Sprint(cause))
		}
	}()
	defer interrupt.Catch()
	a.cubes = &cubeQueue{all: [][]engine.Lit{nil}}
	subsolvers := a.subsolvers
	if b := a.fullSearch; b != nil {
		subsolvers = subsolvers[:len(subsolvers)-1]
		b.subsolver.env.Enumeration = b.enumeration()
	}
	if len(subsolvers) > 1 {
		env := subsolvers[0].env
		p := env.Program(compile.ForMAC)
		if p == nil {
			return false
		}
		over := make([]engine.Var, len(a.config.Over))
		for i, x := range a.config.Over {
			over[i] = p.Vars[x]
		}
		a.cubes.all = Split(env.NewEngine(p), over, cubesPerSubsolver*len(subsolvers))
	}
	a.cubes.open = len(a.cubes.all)
	for i, sub := range subsolvers {
		mine := i
		sub.env.Enumeration = &strategy.Enumeration{Over: a.config.Over, Done: func() { sub.turn.cubesDone++ }}
		sub.env.Enumeration.Next = func() ([]engine.Lit, bool) {
			at := mine
			mine += len(subsolvers)
			if !a.held {
				at = int(a.cubes.taken.Add(1) - 1)
			}
			if at >= len(a.cubes.all) {
				return nil, false
			}
			return a.cubes.all[at], true
		}
	}
	return !a.stop.Load()
}

// Split returns about the wanted number of cubes over vars, and at least one. They
// are disjoint, and together hold every solution of a fresh engine.
func Split(e *engine.Engine, vars []engine.Var, wanted int) [][]engine.Lit {
	queue, leaves := [][]engine.Lit{nil}, [][]engine.Lit{}
	if !e.Propagate() {
		return queue
	}
	for end := e.Work() + splittingWork; len(queue) > 0 && len(queue)+len(leaves) < wanted && e.Work() < end; {
		cube := queue[0]
		queue = queue[1:]
		e.Push()
		x := engine.NoVar
		if !slices.ContainsFunc(cube, func(l engine.Lit) bool { return !e.Set(l, engine.Given()) }) && e.Propagate() {
			e.Charge(len(vars))
			for _, y := range vars {
				if !e.Fixed(y) && (x == engine.NoVar || e.Size(y) < e.Size(x)) {
					x = y
				}
			}
		}
		if x == engine.NoVar {
			leaves = append(leaves, cube) // its owner finds out whether it is empty
		} else {
			lower := engine.LE(x, e.Min(x)+(e.Max(x)-e.Min(x))/2)
			queue = append(queue, append(slices.Clone(cube), lower), append(slices.Clone(cube), lower.Not()))
		}
		if e.Interrupted() {
			break
		}
		e.Backtrack(0)
	}
	return append(queue, leaves...)
}

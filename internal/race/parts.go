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

// partsPerArm is many, so that no arm is left with much when the others finish.
const partsPerArm = 128

// parts divides an enumeration into cubes, which hold each solution once.
type parts struct {
	cubes [][]engine.Lit
	taken atomic.Int64
	open  int
}

// close books finished cubes, and reports whether none is left.
func (p *parts) close(n int) bool {
	p.open -= n
	return p.open == 0
}

// divide prepares the arms to enumerate. It reports false if the heat is over.
func (h *heat) divide() (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			h.mu.Lock()
			defer h.mu.Unlock()
			h.fault(h.arms[0], fmt.Sprint(cause))
		}
	}()
	defer interrupt.Catch()
	h.parts = &parts{cubes: [][]engine.Lit{nil}}
	arms := h.arms
	if b := h.backstop; b != nil {
		arms = arms[:len(arms)-1]
		b.arm.env.Enumeration = b.enumeration()
	}
	if len(arms) > 1 {
		env := arms[0].env
		p := env.Program(compile.ForMAC)
		if p == nil {
			return false
		}
		over := make([]engine.Var, len(h.config.Over))
		for i, x := range h.config.Over {
			over[i] = p.Vars[x]
		}
		h.parts.cubes = Split(env.NewEngine(p), over, partsPerArm*len(arms))
	}
	h.parts.open = len(h.parts.cubes)
	for i, a := range arms {
		mine := i
		a.env.Enumeration = &strategy.Enumeration{Over: h.config.Over, Done: func() { a.turn.partsDone++ }}
		a.env.Enumeration.Next = func() ([]engine.Lit, bool) {
			at := mine
			if mine += len(arms); !h.held {
				at = int(h.parts.taken.Add(1) - 1)
			}
			if at >= len(h.parts.cubes) {
				return nil, false
			}
			return h.parts.cubes[at], true
		}
	}
	return !h.stop.Load()
}

// Split returns about the wanted number of cubes over vars, and at least one. They
// are disjoint, and together hold every solution of a fresh engine.
func Split(e *engine.Engine, vars []engine.Var, wanted int) [][]engine.Lit {
	queue, leaves := [][]engine.Lit{nil}, [][]engine.Lit{}
	if !e.Propagate() {
		return queue
	}
	const effort = 1 << 24
	for end := e.Work() + effort; len(queue) > 0 && len(queue)+len(leaves) < wanted && e.Work() < end; {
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

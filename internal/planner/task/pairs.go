package task

import (
	"context"
	"math/bits"
	"slices"
)

const (
	// MaxPairedAtoms is the most atoms whose pairs are found. They take 32 MiB.
	MaxPairedAtoms = 1 << 14
	maxPairingWork = 1 << 30 // in words, about a second
)

// Pairs finds the finite entries of h² (Haslum and Geffner, AIPS 2000).
type Pairs struct {
	// Together has, for each atom, the atoms that may hold with it, itself too if it can hold at all.
	Together []Set

	task    *Task
	reached Set
	work    int
}

// NewPairs returns the pairs of the initial state, or nil if the task has too many atoms.
func (t *Task) NewPairs() *Pairs {
	if t.Atoms > MaxPairedAtoms {
		return nil
	}
	h := &Pairs{Together: make([]Set, t.Atoms), task: t, reached: NewSet(t.Atoms, t.Init...)}
	for p := range h.Together {
		h.Together[p] = NewSet(t.Atoms)
	}
	for _, p := range t.Init {
		copy(h.Together[p], h.reached)
	}
	return h
}

// Close adds the pairs that the task's actions lead to. It reports false if that
// is too much work, or ctx ends.
func (h *Pairs) Close(ctx context.Context) bool {
	state := NewSet(h.task.Atoms)
	for grown := true; grown; {
		grown = false
		for i := range Until(ctx, len(h.task.Actions)) {
			grown = h.apply(&h.task.Actions[i], state) || grown
		}
		if h.work > maxPairingWork || ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (h *Pairs) apply(a *Action, state Set) (grown bool) {
	h.work += len(state) * (1 + len(a.Pre) + len(a.Add))
	if !h.reached.HasAll(a.Pre) {
		return false
	}
	copy(state, h.reached)
	if !narrowTo(state, h.Together, a.Pre) {
		return false
	}
	added := a.applyPossible(state)
	h.work += len(a.Effects) + len(state)*(len(added)-len(a.Add))
	for _, p := range added {
		h.reached.Add(p)
		grown = pairUp(h.Together, p, state) || grown
	}
	return grown
}

// MayHold reports whether Together allows every pair of the atoms.
func (t *Task) MayHold(atoms []int32) bool {
	return !slices.ContainsFunc(atoms, func(p int32) bool { return !t.Together[p].HasAll(atoms) })
}

// narrowTo keeps in state what may hold with all the atoms, and reports whether they are among it.
func narrowTo(state Set, together []Set, atoms []int32) bool {
	for _, p := range atoms {
		state.intersect(together[p])
	}
	return state.HasAll(atoms)
}

// pairUp records that p may hold with all of state, and reports whether that is news.
func pairUp(together []Set, p int32, state Set) bool {
	grown := false
	for w, word := range state {
		fresh := word &^ together[p][w]
		together[p][w] |= fresh
		for ; fresh != 0; fresh &= fresh - 1 {
			together[w*64+bits.TrailingZeros64(fresh)].Add(p)
			grown = true
		}
	}
	return grown
}

// After returns a set with every atom that may hold when the action ends.
func (t *Task) After(a *Action) Set {
	state := NewSet(t.Atoms)
	state.fill()
	if t.Together != nil {
		narrowTo(state, t.Together, a.Pre)
	}
	a.applyPossible(state)
	return state
}

package engine

// Cell is an integer that backtracking restores.
type Cell int32

// Saved is a domain's bounds and size before it changed.
type Saved struct {
	Min, Max, Size int64
	Var            Var
}

type savedWord struct {
	old uint64
	at  int32
}

// level is how long each trail was when a level began.
type level struct{ doms, bits, holes, cells, atoms, late, events, cited int32 }

// trail undoes changes. A domain or cell is saved once per stamp, and the stamp
// changes whenever the level does.
type trail struct {
	stamp      int64
	levels     []level
	cells      []uint64
	cellStamps []int64
	savedDoms  []Saved
	savedBits  []savedWord
	savedCells []savedWord
	savedHoles []Var
}

// NewCells returns the first of n consecutive cells, all 0.
func (e *Store) NewCells(n int) Cell {
	first := Cell(len(e.cells))
	e.needCells(n)
	e.cells = append(e.cells, make([]uint64, n)...)
	e.cellStamps = append(e.cellStamps, make([]int64, n)...)
	return first
}

// Get returns the value of a cell.
func (e *Store) Get(c Cell) int64 { return int64(e.cells[c]) }

// Put sets a cell.
func (e *Store) Put(c Cell, v int64) { e.PutBits(c, uint64(v)) }

// Bits returns n cells as words, to be read only, until the next NewCells.
func (e *Store) Bits(first Cell, n int) []uint64 { return e.cells[first : int(first)+n] }

// PutBits sets a cell to a word.
func (e *Store) PutBits(c Cell, w uint64) {
	if e.cellStamps[c] != e.stamp {
		e.cellStamps[c] = e.stamp
		e.savedCells = append(e.savedCells, savedWord{e.cells[c], int32(c)})
	}
	e.cells[c] = w
}

// Level returns the number of open levels; 0 is the root.
func (e *Store) Level() int { return len(e.levels) }

// Push opens a level. Propagation must have reached its fixpoint.
func (e *Engine) Push() {
	if len(e.levels) == 0 {
		e.savedDoms, e.savedBits, e.savedCells = e.savedDoms[:0], e.savedBits[:0], e.savedCells[:0]
		e.savedHoles, e.assigned, e.late, e.nextAtom = e.savedHoles[:0], e.assigned[:0], e.late[:0], 0
	}
	e.levels = append(e.levels, level{
		int32(len(e.savedDoms)), int32(len(e.savedBits)), int32(len(e.savedHoles)), int32(len(e.savedCells)),
		int32(len(e.assigned)), int32(len(e.late)), int32(len(e.events)), int32(len(e.cited)),
	})
	e.newStamp()
}

func (e *Engine) newStamp() {
	e.stamp++
	e.logging = e.recording && len(e.levels) > e.ground
}

// ChangedAbove returns the domains that changed after the given level, as they
// were before. A variable may occur more than once; its first entry is oldest.
func (e *Engine) ChangedAbove(target int) []Saved {
	if target >= len(e.levels) {
		return nil
	}
	return e.savedDoms[e.levels[target].doms:]
}

// Backtrack undoes every level above target.
func (e *Engine) Backtrack(target int) {
	if target >= len(e.levels) {
		return
	}
	to := e.levels[target]
	e.levels = e.levels[:target]
	e.clearQueues()
	e.work += int64(len(e.savedDoms)) - int64(to.doms)
	for i := len(e.savedDoms) - 1; i >= int(to.doms); i-- {
		s := &e.savedDoms[i]
		d := &e.doms[s.Var]
		d.lo, d.hi, d.size = s.Min, s.Max, s.Size
	}
	e.savedDoms = e.savedDoms[:to.doms]
	e.savedBits = restore(e.bits, e.savedBits, int(to.bits))
	e.savedCells = restore(e.cells, e.savedCells, int(to.cells))
	for _, x := range e.savedHoles[to.holes:] {
		e.holes[x] = e.holes[x][:len(e.holes[x])-1]
	}
	e.savedHoles = e.savedHoles[:to.holes]
	e.forget(to)
	e.unassign(to)
	e.newStamp()
}

func restore(words []uint64, saved []savedWord, keep int) []savedWord {
	for i := len(saved) - 1; i >= keep; i-- {
		words[saved[i].at] = saved[i].old
	}
	return saved[:keep]
}

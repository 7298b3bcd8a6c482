package pocl

import (
	"encoding/binary"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// distances answers how actions constrain each other in time. It works out what is asked for, once.
type distances struct {
	task     *task.Task
	earliest []int64    // start of each action
	after    []task.Set // by action: the atoms that may hold when it ends
	undoing  []int64    // by atom: the least duration of an action that deletes it
	work     int64      // not yet charged
	// spend is charged for each table at once, since one propagation may ask for
	// thousands. Once it reports that the race is over, tables are left blank.
	spend  func(work int64) bool
	over   bool
	atOnce []int64 // a blank recovery

	recoveries   [][]int64 // by action
	byAfter      map[string][]int64
	conflictSets []task.Set // by action
	bytes, limit int64      // of those three
}

// newDistances returns nil if the race ends first.
func newDistances(t *task.Task, memory int64, spend func(work int64) bool) *distances {
	n := len(t.Actions)
	d := &distances{
		task: t, after: make([]task.Set, n), undoing: make([]int64, t.Atoms), limit: memory, spend: spend, atOnce: make([]int64, t.Atoms),
		recoveries: make([][]int64, n), byAfter: map[string][]int64{}, conflictSets: make([]task.Set, n),
	}
	for p := range d.undoing {
		d.undoing[p] = task.Never
	}
	for i := range t.Actions {
		a := &t.Actions[i]
		d.after[i] = t.After(a)
		if !spend(int64(len(d.after[i]))) {
			return nil
		}
		for _, p := range a.Del {
			d.undoing[p] = min(d.undoing[p], a.Duration)
		}
	}
	return d
}

// pay reports whether a table is still worth its work.
func (d *distances) pay(work int64) bool {
	d.over = d.over || !d.spend(work)
	return !d.over
}

// reserve accounts for a new table, and forgets the old ones if they take too much.
func (d *distances) reserve(words int) {
	d.bytes += 8 * int64(words)
	if d.bytes > d.limit {
		clear(d.recoveries)
		clear(d.byAfter)
		clear(d.conflictSets)
		d.bytes = 0
	}
}

// falsifies reports whether the atom is false when the action ends: CPT's e-deletion.
func (d *distances) falsifies(a, atom int32) bool { return !d.after[a].Has(atom) }

// conflict reports whether two actions cannot overlap.
func (d *distances) conflict(a, b int32) bool {
	x, y := &d.task.Actions[a], &d.task.Actions[b]
	compatible := d.after[a].HasAll(y.Pre) && d.after[a].HasAll(y.Add) && d.after[b].HasAll(x.Pre) && d.after[b].HasAll(x.Add)
	return !compatible || x.Interferes(y)
}

// workPerConflict is about what one call of conflict costs.
const workPerConflict = 5

// conflicts returns the other actions that a cannot overlap.
func (d *distances) conflicts(a int32) task.Set {
	if d.conflictSets[a] != nil {
		return d.conflictSets[a]
	}
	set := task.NewSet(len(d.task.Actions))
	if !d.pay(workPerConflict * int64(len(d.task.Actions))) {
		return set
	}
	for b := range int32(len(d.task.Actions)) {
		if b != a && d.conflict(a, b) {
			set.Add(b)
		}
	}
	d.reserve(len(set))
	d.conflictSets[a] = set
	return set
}

// recovery returns how long after the action's end each atom may first hold.
// Whatever adds an atom that it falsifies cannot have started beside it.
func (d *distances) recovery(a int32) []int64 {
	if d.recoveries[a] == nil {
		d.findRecovery(a)
	}
	return d.recoveries[a]
}

func (d *distances) findRecovery(a int32) {
	if d.over {
		d.recoveries[a] = d.atOnce
		return
	}
	var key []byte
	for _, word := range d.after[a] {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	times := d.byAfter[string(key)]
	if times == nil {
		times = d.task.Earliest(d.after[a])
		d.pay(int64(2*len(d.task.Actions) + 4*d.task.Atoms))
		d.reserve(len(times) + len(d.after[a]))
		d.byAfter[string(key)] = times
	}
	d.recoveries[a] = times
}

// gap returns the least time from the end of a to the end of a later b, which may be the goal.
func (d *distances) gap(a, b int32) int64 {
	if b == goal {
		return task.Latest(d.recovery(a), d.task.Goal)
	}
	next := &d.task.Actions[b]
	return task.Latest(d.recovery(a), next.Pre) + next.Duration
}

func (d *distances) duration(a int32) int64 {
	if a < 0 {
		return 0
	}
	return d.task.Actions[a].Duration
}

func (d *distances) earliestEnd(a int32) int64 {
	if a == initialState {
		return 0
	}
	return d.earliest[a] + d.duration(a)
}

func (d *distances) preconditions(a int32) []int32 {
	if a == goal {
		return d.task.Goal
	}
	return d.task.Actions[a].Pre
}

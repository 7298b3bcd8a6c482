package space

import (
	"cmp"
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const maxSymmetryWork = 500 * search.Stretch

// Symmetry is exchanges of two objects that map the actions to the actions and the goal
// to the goal. States that they map to each other are equally far from the goal.
type Symmetry struct {
	swaps [][][2]int32 // the pairs of atoms that change places, the most significant first
	work  int64
}

// FindSymmetry returns the symmetry of a task that keeps the given costs, or nil if it
// finds none. It stops looking after maxSymmetryWork.
func FindSymmetry(t *task.Task, costs []int64, meter *search.Meter) *Symmetry {
	var images []map[int32]int32
	o, charged := newObjects(t, costs), int64(0)
	for _, alike := range o.alike() {
		var lasts []string // of each class of interchangeable objects
		for _, object := range alike {
			class := slices.IndexFunc(lasts, func(last string) bool {
				image := o.exchange(last, object)
				if image != nil {
					images = append(images, image)
				}
				return image != nil
			})
			if class < 0 {
				lasts = append(lasts, object)
			} else {
				lasts[class] = object
			}
			goOn := meter.Charge(o.work - charged)
			charged = o.work
			if !goOn || charged > maxSymmetryWork {
				return newSymmetry(t, images)
			}
		}
	}
	return newSymmetry(t, images)
}

// newSymmetry orders the atoms by their orbit and then as the objects are ordered, so
// that exchanges of neighbours sort a state as they would a list.
func newSymmetry(t *task.Task, images []map[int32]int32) *Symmetry {
	orbits, names := collect.NewPartition(t.Atoms), make([]string, t.Atoms)
	for _, image := range images {
		maps.DeleteFunc(image, func(p, _ int32) bool { return int(p) >= t.Atoms })
		for p, q := range image {
			orbits.Join(p, q)
		}
	}
	for p := range names {
		for _, a := range slices.Concat(t.Adders[p], t.Needers[p]) {
			names[p] = max(names[p], t.Actions[a].Name)
		}
	}
	compare := func(p, q int32) int {
		return cmp.Or(cmp.Compare(orbits.Find(p), orbits.Find(q)), cmp.Compare(names[p], names[q]), cmp.Compare(p, q))
	}
	s := &Symmetry{}
	for _, image := range images {
		var pairs [][2]int32
		for _, p := range slices.SortedFunc(maps.Keys(image), compare) {
			if compare(p, image[p]) < 0 {
				pairs = append(pairs, [2]int32{p, image[p]})
			}
		}
		if len(pairs) > 0 {
			s.swaps = append(s.swaps, pairs)
		}
	}
	if len(s.swaps) == 0 {
		return nil
	}
	return s
}

// Work returns the work of finding canonical states since the last call.
func (s *Symmetry) Work() (work int64) {
	if s != nil {
		work, s.work = s.work, 0
	}
	return work
}

// canonical returns a symmetric state that no single exchange makes greater. Most
// symmetric states lead to the same one. It may use the buffer.
func (s *Symmetry) canonical(state, buffer task.Set) task.Set {
	if s == nil {
		return state
	}
	copy(buffer, state)
	for i, idle := 0, 0; idle < len(s.swaps); i, idle = i+1, idle+1 {
		if i == len(s.swaps) {
			i = 0
		}
		s.work += 1 + int64(len(s.swaps[i]))/2
		if improve(buffer, s.swaps[i]) {
			idle = 0
		}
	}
	return buffer
}

// improve makes the exchange if the first atom that it changes becomes true.
func improve(state task.Set, pairs [][2]int32) (changed bool) {
	for _, pair := range pairs {
		p, q := pair[0], pair[1]
		if state.Has(p) == state.Has(q) {
			continue
		}
		if !changed && state.Has(p) {
			return false
		}
		state[p>>6] ^= 1 << (p & 63)
		state[q>>6] ^= 1 << (q & 63)
		changed = true
	}
	return changed
}

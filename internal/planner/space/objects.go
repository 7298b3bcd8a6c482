package space

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// objects guesses, from the actions' names, what exchanging two objects does to the
// items, which are the atoms and then the locks. It verifies each guess exactly.
type objects struct {
	task  *task.Task
	costs []int64
	goal  task.Set
	work  int64

	words    [][]string         // by action: its schema and its arguments
	variants map[string][]int32 // the actions of each name
	firsts   []int32            // by action: the first of its name
	sorts    []sort             // by action
	mentions map[string][]int32 // the actions that have each object, those of the rarest sort first
	holders  [][]int32          // by item: the actions that have it

	// An item's print is a hash of the actions that have it, and of their lists that do.
	prints  []uint64
	printed map[uint64][]int32
}

// sort is what no exchange changes about an action.
type sort struct {
	schema string
	cost   int64
	goals  int // that it adds
}

// listsPerEffect is how many of an action's lists, or of an effect's, there are.
const listsPerEffect = 5

func newObjects(t *task.Task, costs []int64) *objects {
	o := &objects{
		task: t, costs: costs, goal: task.NewSet(t.Atoms+t.Locks, t.Goal...), variants: map[string][]int32{}, mentions: map[string][]int32{},
		holders: make([][]int32, t.Atoms+t.Locks), prints: make([]uint64, t.Atoms+t.Locks), printed: map[uint64][]int32{},
	}
	counts := map[sort]int{}
	for a := range int32(len(t.Actions)) {
		name := strings.Trim(t.Actions[a].Name, "()")
		o.words, o.variants[name] = append(o.words, strings.Split(name, " ")), append(o.variants[name], a)
		s := sort{schema: o.words[a][0], cost: costs[a]}
		for _, p := range t.Actions[a].Add {
			if o.goal.Has(p) {
				s.goals++
			}
		}
		o.firsts, o.sorts = append(o.firsts, o.variants[name][0]), append(o.sorts, s)
		counts[s]++
		o.eachItem(a, func(list int, item int32) {
			o.holders[item] = append(o.holders[item], a)
			o.prints[item] += o.mark(a, list)
		})
	}
	rarity, order := collect.Map(o.sorts, func(s sort) int { return counts[s] }), []int32(collect.NewPartition(len(t.Actions)))
	slices.SortStableFunc(order, func(a, b int32) int { return rarity[a] - rarity[b] })
	for _, a := range order {
		for _, object := range o.words[a][1:] {
			o.mentions[object] = append(o.mentions[object], a)
		}
	}
	for item, print := range o.prints {
		o.printed[print] = append(o.printed[print], int32(item))
	}
	return o
}

// mark stands for an action's name and the kind of one of its lists.
func (o *objects) mark(a int32, list int) uint64 {
	return mix(mix(1, uint64(o.firsts[a])), uint64(list%listsPerEffect))
}

// eachItem visits an action's lists and then those of each conditional effect.
func (o *objects) eachItem(action int32, visit func(list int, item int32)) {
	a := &o.task.Actions[action]
	for i, e := range slices.Concat([]task.Effect{{Pre: a.Pre, Add: a.Add, Del: a.Del, Uses: a.Uses, Upsets: a.Upsets}}, a.Effects) {
		locks := int32(o.task.Atoms)
		offsets := [listsPerEffect]int32{0, 0, 0, locks, locks}
		for k, list := range [listsPerEffect][]int32{e.Pre, e.Add, e.Del, e.Uses, e.Upsets} {
			for _, item := range list {
				visit(i*listsPerEffect+k, item+offsets[k])
			}
			o.work += 10 * int64(len(list))
		}
	}
}

// alike returns the sets of objects that as many actions have, each in order of name.
func (o *objects) alike() (sets [][]string) {
	numbers := map[int]int{}
	for _, object := range slices.Sorted(maps.Keys(o.mentions)) {
		n := collect.Number(numbers, len(o.mentions[object]))
		if n == len(sets) {
			sets = append(sets, nil)
		}
		sets[n] = append(sets[n], object)
	}
	return sets
}

// counterparts returns the actions that have the name of one with x and y exchanged.
func (o *objects) counterparts(a int32, x, y string) []int32 {
	words := slices.Clone(o.words[a])
	for i, word := range words[1:] {
		switch word {
		case x:
			words[i+1] = y
		case y:
			words[i+1] = x
		}
	}
	o.work += 50
	return o.variants[strings.Join(words, " ")]
}

// exchange returns the image of each item that moves, or nil if x and y are not interchangeable.
func (o *objects) exchange(x, y string) map[int32]int32 {
	for _, a := range o.mentions[x] { // most pairs fail here, and early
		if !slices.ContainsFunc(o.counterparts(a, x, y), func(b int32) bool { return o.sorts[a] == o.sorts[b] }) {
			return nil
		}
	}
	touched := task.Union(o.mentions[x], o.mentions[y])
	o.work += int64(len(touched))
	changes := map[int32]uint64{}
	for _, a := range touched {
		others := o.counterparts(a, x, y)
		if len(others) == 0 {
			return nil
		}
		o.eachItem(a, func(list int, item int32) { changes[item] += o.mark(others[0], list) - o.mark(a, list) })
	}
	image := map[int32]int32{}
	for item, change := range changes {
		twins, targets := o.printed[o.prints[item]], o.printed[o.prints[item]+change]
		if len(twins) != len(targets) {
			return nil
		}
		if change != 0 {
			image[item] = targets[slices.Index(twins, item)]
			touched = append(touched, o.holders[item]...)
		}
	}
	for item, target := range image {
		back, moves := image[target]
		if !moves || back != item || o.goal.Has(item) != o.goal.Has(target) {
			return nil
		}
	}
	touched = task.Union(touched)
	shapes := map[string]bool{}
	for _, a := range touched {
		shapes[o.shape(a, nil)] = true
	}
	if slices.ContainsFunc(touched, func(a int32) bool { return !shapes[o.shape(a, image)] }) {
		return nil
	}
	return image
}

// shape returns an action's cost and lists after an exchange, in a form that can be compared.
// Conditional effects may change places, unless one could override another.
func (o *objects) shape(a int32, image map[int32]int32) string {
	effects := make([][]int64, 1+len(o.task.Actions[a].Effects))
	o.eachItem(a, func(list int, item int32) {
		if target, moves := image[item]; moves {
			item = target
		}
		e := &effects[list/listsPerEffect]
		*e = append(*e, int64(item)*listsPerEffect+int64(list%listsPerEffect))
	})
	for i := range effects {
		slices.Sort(effects[i])
		effects[i] = append(effects[i], -1)
	}
	if commute(o.task.Actions[a].Effects) {
		slices.SortFunc(effects[1:], slices.Compare)
	}
	key := binary.AppendVarint(nil, o.costs[a])
	for _, n := range slices.Concat(effects...) {
		key = binary.AppendVarint(key, n)
	}
	return string(key)
}

// commute reports whether no effect adds what one deletes.
func commute(effects []task.Effect) bool {
	var added, deleted []int32
	for _, e := range effects {
		added, deleted = append(added, e.Add...), append(deleted, e.Del...)
	}
	return len(task.Union(added, deleted)) == len(task.Union(added))+len(task.Union(deleted))
}

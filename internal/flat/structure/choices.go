package structure

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// chooser finds the variables that select an activity's mode, and lists their assignments.
// It searches the few items among them, so it does not matter how the choice is written.
type chooser struct {
	*scheduleReader
	*box
	round int32
	// By variable:
	claimed []int32 // the round in which an activity first took it, or 0
	holders []int32 // how many activities took it
	isCore  []bool  // a task needs it, or it defines one that a task needs
	marks   []int32 // equal to mark for the choices of the activity at hand
	mark    int32
}

func newChooser(r *scheduleReader) *chooser {
	n := len(r.m.Domains)
	return &chooser{scheduleReader: r, box: newBox(r), claimed: make([]int32, n), holders: make([]int32, n), isCore: make([]bool, n), marks: make([]int32, n)}
}

func (c *chooser) turnTo(choices []flat.Var) {
	c.mark++
	for _, x := range choices {
		c.marks[x] = c.mark
	}
}

func (c *chooser) has(x flat.Var) bool { return c.marks[x] == c.mark }

func (c *chooser) take(choices []flat.Var, x flat.Var) []flat.Var {
	if c.has(x) || c.m.Fixed(x) || c.isTime[x] || c.pausing[x] != nil {
		return choices
	}
	c.marks[x], c.claimed[x] = c.mark, cmp.Or(c.claimed[x], c.round)
	c.holders[x]++
	return append(choices, x)
}

// gather returns the choices of activities, given some of each. All grow in the same rounds,
// so that an item between activities, such as a budget, finds its variables taken.
func (c *chooser) gather(seeds [][]flat.Var) [][]flat.Var {
	c.round++
	all, grown := make([][]flat.Var, len(seeds)), make([]int, len(seeds))
	for a := range all {
		all[a] = c.withInputs(seeds[a])
	}
	for range choiceRounds {
		c.round++
		for a, choices := range all {
			c.turnTo(choices)
			for _, x := range choices[grown[a]:] {
				all[a] = c.grow(all[a], x)
			}
			grown[a] = len(choices)
		}
	}
	return all
}

// withInputs returns the seeds, and the variables that define them.
func (c *chooser) withInputs(seeds []flat.Var) (choices []flat.Var) {
	c.turnTo(nil)
	for _, seed := range seeds {
		for _, x := range c.choicesFor(seed) {
			choices = c.take(choices, x)
		}
	}
	for at := 0; at < len(choices); at++ {
		c.isCore[choices[at]] = true
		item, defined := c.definitions.Item(choices[at])
		if !defined || len(choices)+len(c.scope(item)) > mostChoices || c.anyTime(c.scope(item)) {
			continue
		}
		for _, x := range c.scope(item) {
			choices = c.take(choices, x)
		}
	}
	return choices
}

// grow adds the variables that items tie to x.
func (c *chooser) grow(choices []flat.Var, x flat.Var) []flat.Var {
	for _, item := range c.fewUses(x) {
		scope := c.scope(item)
		foreign := func(y flat.Var) bool {
			taken := c.claimed[y] != 0 && c.claimed[y] < c.round
			return !c.has(y) && (taken || c.isTime[y] || c.isGuard[y] && item.Kind != flat.InIndicator)
		}
		if len(choices)+len(scope) > mostChoices || !c.ties(item, x) || slices.ContainsFunc(scope, foreign) {
			continue
		}
		for _, y := range scope {
			choices = c.take(choices, y)
		}
	}
	return choices
}

// ties reports whether an item may make its variables functions of each other.
func (c *chooser) ties(item flat.Item, x flat.Var) bool {
	switch item.Kind {
	case flat.InRow:
		return c.m.Rows[item.Index].Relation == flat.Equal
	case flat.InClause, flat.InAtMostOne:
		return c.isCore[x] || !c.m.Primary[x]
	case flat.InGlobal:
		body := c.m.Globals[item.Index].Body
		_, isTable := body.(*table)
		_, isFormula := body.(*flat.Formula)
		return isTable || isFormula || ResultOf(body) != flat.Zero
	default:
		return true
	}
}

// enumerate returns the choices that have a value in every mode, and those values.
func (c *chooser) enumerate(choices []flat.Var) (decided []flat.Var, assignments [][]int64) {
	if len(choices) == 0 {
		return nil, [][]int64{nil}
	}
	c.items, c.scanned = c.itemsAmong(choices), 0
	open, steps := make([]bool, len(choices)), 0
	var search func(order []flat.Var)
	search = func(order []flat.Var) {
		steps++
		if len(assignments) == mostModes || steps > 16*mostModes || c.scanned > mostScanned/len(c.Activities) || !c.propagate() {
			return
		}
		next := slices.IndexFunc(order, func(x flat.Var) bool { return len(c.tries(x)) > 0 })
		if next < 0 {
			assignment := make([]int64, len(choices))
			for i, x := range choices {
				assignment[i], open[i] = c.Min(x), open[i] || !c.fixed(x)
			}
			assignments = append(assignments, assignment)
			return
		}
		for _, v := range c.tries(order[next]) {
			before := len(c.trail)
			c.narrow(order[next], v, v)
			search(order[next+1:])
			c.undo(before)
		}
	}
	search(slices.SortedStableFunc(slices.Values(choices), func(x, y flat.Var) int { return cmp.Compare(c.rank(x), c.rank(y)) }))
	c.undo(0)
	for k, assignment := range assignments {
		assignments[k] = dropMarked(assignment, open)
	}
	return dropMarked(choices, open), assignments
}

func dropMarked[T any](list []T, marked []bool) []T {
	kept := list[:0]
	for i, item := range list {
		if !marked[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func (c *chooser) itemsAmong(choices []flat.Var) (items []flat.Item) {
	c.turnTo(choices)
	for _, x := range choices {
		for _, item := range c.fewUses(x) {
			if !slices.ContainsFunc(c.scope(item), func(y flat.Var) bool { return !c.has(y) }) {
				items = append(items, item)
			}
		}
	}
	slices.SortFunc(items, func(a, b flat.Item) int { return cmp.Compare(c.Number(a), c.Number(b)) })
	return slices.Compact(items)
}

// rank puts the variables first that nothing defines, and of those the narrow ones.
func (c *chooser) rank(x flat.Var) int64 {
	rank := min(c.m.Domains[x].Size(), mostModes)
	if _, defined := c.definitions.Item(x); defined {
		rank += mostModes
	}
	return rank
}

// tries returns the values to branch on. Of a wide variable that a task needs, such as a free
// length, only the least is tried. Other wide or common variables are left open.
func (c *chooser) tries(x flat.Var) []int64 {
	if c.fixed(x) {
		return nil
	}
	left := c.left(x)
	switch size := left.Size(); {
	case !c.isCore[x] && (size > mostModes || c.holders[x] > 1):
		return nil
	case size > mostModes:
		return []int64{left.Min()}
	case c.m.Boolean(x):
		return []int64{1, 0}
	}
	return slices.Collect(left.Values())
}

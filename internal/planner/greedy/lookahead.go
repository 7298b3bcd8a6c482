package greedy

import (
	"cmp"
	"slices"
)

// lookAhead carries out as much of the relaxed plan as really applies, as YAHSP
// does (Vidal, ICAPS 2004), and queues the states on the way. The last goes first.
func (b *bestFirst) lookAhead(current int32, estimate int64) {
	pending := slices.Collect(b.guide.chosen.All())
	spent, first := b.guide.spent, b.guide.First
	slices.SortStableFunc(pending, func(x, y int32) int { return cmp.Compare(spent[first[x]], spent[first[y]]) })
	clear(b.needed)
	for _, a := range pending {
		b.noteNeeds(a, 1)
	}
	reached := int32(-1)
	for at := b.nextToApply(pending, current); at >= 0 && !b.Stop().Load(); at = b.nextToApply(pending, current) {
		a := pending[at]
		pending = slices.Delete(pending, at, at+1)
		b.noteNeeds(a, -1)
		var isNew bool
		current, isNew = b.take(move{current, a})
		if isNew {
			b.push(everyMove, estimate, move{current, stay})
			reached = current
		}
	}
	b.ahead = reached
}

func (b *bestFirst) noteNeeds(a, change int32) {
	for _, p := range b.Task.Actions[a].Pre {
		b.needed[p] += change
	}
}

// nextToApply returns the index of the first pending action that applies and
// deletes nothing that another needs, or else of the first that applies, or -1.
func (b *bestFirst) nextToApply(pending []int32, current int32) int {
	state, first := b.states.State(current), -1
	b.guide.work += int64(20 + 2*len(pending))
	for i, a := range pending {
		action := &b.Task.Actions[a]
		if !state.HasAll(action.Pre) {
			continue
		}
		b.noteNeeds(a, -1)
		harms := slices.ContainsFunc(action.Del, func(p int32) bool { return b.needed[p] > 0 })
		b.noteNeeds(a, 1)
		if !harms {
			return i
		}
		if first < 0 {
			first = i
		}
	}
	return first
}

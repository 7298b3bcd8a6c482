package cuts

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// mostProfit bounds the table with which a cover is lifted.
const mostProfit = 2000

// Covers reads each row as a knapsack over its two-valued columns, and offers a lifted
// cover. It starts at the given row, and goes on until Work reaches the deadline.
func (s *Separator) Covers(first int, deadline int64) {
	for i := 0; i < len(s.rows) && s.Work < deadline; i++ {
		row := int32((first + i) % len(s.rows))
		r := s.rows[row]
		if r.Cut || len(r.Terms) < 3 || r.Norm == int64(len(r.Terms)) || !s.hasFraction(r) {
			continue
		}
		if r.HiBinds {
			s.cover(weighted{row, 1})
		}
		if r.LoBinds {
			s.cover(weighted{row, -1})
		}
	}
}

// knapsack turns the equation into items of positive weight within a capacity, by
// putting every other part at the bound where it takes the least room.
func (s *Separator) knapsack() (items []part, capacity int64, ok bool) {
	q := &s.equation
	items = q.parts[:0]
	for _, p := range q.parts {
		if p.coef < 0 && !q.flip(&p) {
			return nil, 0, false
		}
		if p.span == 1 && p.index >= 0 {
			items = append(items, p)
		}
	}
	return items, q.side, q.side >= 0
}

// cover fixes the items that are fully in, finds a minimal cover among the fractional
// ones, and lifts the others into it one by one (Gu, Nemhauser and Savelsbergh,
// INFORMS Journal on Computing 10, 1998).
func (s *Separator) cover(row weighted) {
	if !s.combine([]weighted{row}) {
		return
	}
	items, capacity, ok := s.knapsack()
	if !ok {
		return
	}
	slices.SortStableFunc(items, func(a, b part) int {
		return cmp.Or(cmp.Compare(min(b.value, 1-tolerance), min(a.value, 1-tolerance)), cmp.Compare(b.coef, a.coef))
	})
	s.Work += 16 * int64(len(items))
	l := lifting{room: capacity, lightest: []int64{0}}
	end := 0
	for ; end < len(items) && items[end].inside() && l.room >= 0; end++ {
		l.room -= items[end].coef
	}
	if l.room >= 0 {
		return
	}
	// Of the items that overflow, those that the overflow does not need wait to be lifted.
	var fixed, seeds, waiting []*part
	for i := end - 1; i >= 0; i-- {
		switch p := &items[i]; {
		case l.room+p.coef < 0:
			l.room, waiting = l.room+p.coef, append(waiting, p)
		case p.value >= 1-tolerance:
			fixed = append(fixed, p)
		default:
			seeds = append(seeds, p)
		}
	}
	slices.Reverse(waiting)
	for i := end; i < len(items); i++ {
		waiting = append(waiting, &items[i])
	}
	s.lift(&l, seeds, fixed, waiting)
}

func (s *Separator) lift(l *lifting, seeds, fixed, waiting []*part) {
	var cut exact.Expression
	for _, p := range seeds {
		l.room += p.coef
		l.add(p.coef, 1)
		s.expand(&cut, 1, p)
	}
	if l.room < 0 {
		return
	}
	l.side = l.best(l.room)
	var later []*part
	for _, p := range waiting {
		if p.inside() && p.coef <= l.room {
			s.expand(&cut, l.up(p.coef), p)
		} else {
			later = append(later, p)
		}
	}
	for _, p := range fixed {
		if len(l.lightest) > mostProfit {
			return
		}
		s.expand(&cut, l.down(p.coef), p)
	}
	for _, p := range later {
		if p.coef <= l.room {
			l.lightest = l.lightest[:min(len(l.lightest), int(l.side)+1)] // the room grows no more
			s.expand(&cut, l.up(p.coef), p)
		}
	}
	s.Work += l.work
	s.offer(cut.AtMost(l.side))
}

// lifting is an inequality that says that the items so far, within room, have a profit of at most side.
type lifting struct {
	room, side int64
	lightest   []int64 // by profit: the least weight that gains as much
	work       int64
}

// best returns the greatest profit within a weight that is not negative.
func (l *lifting) best(weight int64) int64 {
	heavier, _ := slices.BinarySearch(l.lightest, weight+1)
	return int64(heavier - 1)
}

func (l *lifting) add(weight, profit int64) {
	if profit == 0 {
		return
	}
	for range profit {
		l.lightest = append(l.lightest, exact.Limit)
	}
	for gain := int64(len(l.lightest)) - 1; gain > 0; gain-- {
		l.lightest[gain] = min(l.lightest[gain], l.lightest[max(gain-profit, 0)]+weight)
	}
	l.work += int64(len(l.lightest))
}

// up frees an item that was left out and fits in the room, and returns its profit.
func (l *lifting) up(weight int64) int64 {
	profit := l.side - l.best(l.room-weight)
	if len(l.lightest) > mostProfit {
		return 0
	}
	l.add(weight, profit)
	return profit
}

// down frees an item that was kept in, and returns its profit.
func (l *lifting) down(weight int64) int64 {
	l.room += weight
	profit := l.best(l.room) - l.side
	l.side += profit
	l.add(weight, profit)
	return profit
}

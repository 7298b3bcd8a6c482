package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// anchorShifts finds variables that can all fall by the same amount without changing an item or
// the cost, such as times of which only differences count. One of them is then at its least
// value. It keeps an optimal solution.
func anchorShifts(p *edit.Editor) {
	s := &shifter{Editor: p, pinned: make([]bool, len(p.Domains)), sets: collect.NewPartition(len(p.Domains))}
	s.pinOrJoin()
	for _, r := range p.Rows {
		s.joinOpposites(r.Terms)
	}
	s.pinUnbalanced()
	members := map[int32][]flat.Var{}
	for x := range int32(len(p.Domains)) {
		if root := s.sets.Find(x); root != x && !s.pinned[root] {
			members[root] = append(members[root], flat.Var(x))
		}
	}
	if len(members) == 0 {
		return
	}
	follows := s.follows()
	for root := range int32(len(p.Domains)) {
		if members[root] == nil {
			continue
		}
		anchors := slices.DeleteFunc(append(members[root], flat.Var(root)), func(x flat.Var) bool { return follows[x] })
		// A clause would only slow the search, unless it saves going through wide domains.
		if len(anchors) == 1 || !p.Narrow(anchors[0]) {
			p.AddClause(flat.NoOrigin, collect.Map(anchors, func(x flat.Var) flat.Lit { return flat.LE(x, p.Min(x)) })...)
		}
	}
}

// shifter guesses the sets of variables that move together, and then checks each against every row.
type shifter struct {
	*edit.Editor
	sets   collect.Partition
	pinned []bool     // by variable: an item may not let it fall. At last, the same for each set, by its root.
	tight  [][2]int32 // the first is at its least value whenever the second is
}

// pinOrJoin reads all but the terms of rows.
func (s *shifter) pinOrJoin() {
	for x, d := range s.Domains {
		s.pinned[x] = len(d) > 1 || s.Fixed(flat.Var(x)) || flat.Var(x) == s.Cost
	}
	s.EachLiteral(func(l *flat.Lit) { s.pinned[l.Var] = true })
	for _, ind := range s.Indicators {
		s.pinned[ind.Var], s.pinned[ind.Lit.Var] = true, true
	}
	for _, g := range s.Globals {
		first, count := movingOperands(g.Body)
		at, leader := 0, flat.Zero
		g.Body.EachOperand(func(x *flat.Var) {
			if at == first {
				leader = *x
			}
			if at >= first && at < first+count {
				s.sets.Join(int32(leader), int32(*x))
			} else {
				s.pinned[*x] = true
			}
			at++
		})
		if b, is := g.Body.(*flat.Maximum); is && count > 0 {
			s.noteMaximum(b)
		}
	}
}

// movingOperands returns the run of operands of which a global minds only the differences.
func movingOperands(body flat.Body) (first, count int) {
	switch b := body.(type) {
	case *flat.Maximum:
		if !slices.ContainsFunc(b.List, func(v flat.View) bool { return v.Negated != b.Result.Negated }) {
			return 0, 1 + len(b.List)
		}
	case *flat.Element:
		return 1, len(b.List) + 1
	case *flat.AllDifferent:
		if len(b.Except) == 0 {
			return 0, len(b.List)
		}
	case *flat.Disjunctive:
		return 0, len(b.Tasks)
	case *constraint.Cumulative[flat.Var]:
		return 0, len(b.Tasks)
	}
	return 0, 0
}

// noteGap takes x + gap <= y.
func (s *shifter) noteGap(x, y flat.Var, gap int64) {
	if s.Min(x)+gap >= s.Min(y) {
		s.tight = append(s.tight, [2]int32{int32(x), int32(y)})
	}
}

func (s *shifter) noteMaximum(b *flat.Maximum) {
	for _, v := range b.List {
		if b.Result.Negated {
			s.noteGap(b.Result.Var, v.Var, v.Offset-b.Result.Offset)
		} else {
			s.noteGap(v.Var, b.Result.Var, v.Offset-b.Result.Offset)
		}
	}
}

// joinOpposites joins the two terms that cancel, if the others are pinned or much narrower.
func (s *shifter) joinOpposites(terms []flat.Term) {
	width := func(t flat.Term) int64 {
		if s.pinned[t.Var] {
			return 0
		}
		return s.Max(t.Var) - s.Min(t.Var)
	}
	var widest int64
	for _, t := range terms {
		widest = max(widest, width(t))
	}
	pair := make([]flat.Term, 0, 3)
	for _, t := range terms {
		if len(pair) < cap(pair) && (len(terms) == 2 || 2*width(t) > widest) {
			pair = append(pair, t)
		}
	}
	if len(pair) == 2 && pair[0].Coef == -pair[1].Coef {
		s.sets.Join(int32(pair[0].Var), int32(pair[1].Var))
	}
}

// pinUnbalanced pins each set that has a pinned member, or that changes the sum of a row as it moves.
func (s *shifter) pinUnbalanced() {
	for x, pinned := range s.pinned {
		root := s.sets.Find(int32(x))
		s.pinned[root] = s.pinned[root] || pinned
	}
	slopes := make([]int64, len(s.Domains))
	for _, r := range s.Rows {
		for _, t := range r.Terms {
			slopes[s.sets.Find(int32(t.Var))] += t.Coef
		}
		for _, t := range r.Terms {
			root := s.sets.Find(int32(t.Var))
			s.pinned[root] = s.pinned[root] || slopes[root] != 0
			slopes[root] = 0
		}
	}
}

// follows marks variables that are at their least value only if an unmarked one of their set is too.
func (s *shifter) follows() []bool {
	for _, r := range s.Rows {
		if !edit.Always(&r) || r.Relation == flat.Differs || len(r.Terms) != 2 || !r.Terms[0].Unit() || r.Terms[0].Coef != -r.Terms[1].Coef {
			continue
		}
		x, y := r.Terms[0].Var, r.Terms[1].Var
		if r.Terms[0].Coef < 0 {
			x, y = y, x
		}
		s.noteGap(x, y, -r.Constant)
		if r.Relation == flat.Equal {
			s.noteGap(y, x, r.Constant)
		}
	}
	g := collect.NewGraph(len(s.Domains), s.tight)
	follows, seen := make([]bool, len(s.Domains)), make([]bool, len(s.Domains))
	for start := range int32(len(s.Domains)) {
		if seen[start] {
			continue
		}
		seen[start] = true
		for stack := []int32{start}; len(stack) > 0; {
			x := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, y := range g.From(x) {
				follows[y] = y != start
				if !seen[y] {
					seen[y], stack = true, append(stack, y)
				}
			}
		}
	}
	return follows
}

package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// inMode finds the starts at which rules hold, in one mode of an activity.
type inMode struct {
	*scheduleReader
	a    int
	mode *Mode
	// What it has met: something that it cannot tell, a set that may be too large, and a parked time.
	unknown, loose, parked bool
}

// line is slope times the start, plus pauses times the pause, plus offset.
type line struct{ slope, pauses, offset int64 }

func (v value) line() line { return line{oneIf(v.moves), oneIf(v.pauses), v.offset} }

func (l line) plus(factor int64, other line) line {
	return line{l.slope + factor*other.slope, l.pauses + factor*other.pauses, l.offset + factor*other.offset}
}

func (l line) varies() bool { return l.slope != 0 || l.pauses != 0 }

func always(holds bool) ir.Domain {
	if !holds {
		return nil
	}
	return ir.Range(-ir.Limit, ir.Limit)
}

func either(a, b ir.Domain) ir.Domain { return ir.Union(slices.Concat(a, b)...) }

// where returns the starts at which a line lies in a set.
func (in *inMode) where(l line, set ir.Domain) ir.Domain {
	in.unknown = in.unknown || l.pauses != 0 && l.pauses != l.slope
	if l == (line{slope: 1}) {
		return set
	}
	if l.slope == 0 {
		return always(set.Contains(l.offset))
	}
	parts := make([]ir.Interval, len(set))
	for i, part := range set {
		lo, hi := part.Lo-l.offset, part.Hi-l.offset
		if l.slope < 0 {
			lo, hi = hi, lo
		}
		parts[i] = ir.Interval{Lo: max(ir.CeilDiv(lo, l.slope), -ir.Limit), Hi: min(ir.FloorDiv(hi, l.slope), ir.Limit)}
		if l.pauses != 0 {
			parts[i] = ir.Interval{Lo: in.mode.LastStart(parts[i].Lo-1) + 1, Hi: in.mode.LastStart(parts[i].Hi)}
		}
	}
	return ir.Union(parts...)
}

func (in *inMode) line(x flat.Var) line {
	v, known := in.valueOf(in.a, in.mode, x)
	in.unknown, in.parked = in.unknown || !known, in.parked || v.parked
	return v.line()
}

func (in *inMode) total(s flat.Sum) line {
	total := line{offset: s.Offset}
	for _, t := range s.Terms {
		total = total.plus(t.Coef, in.line(t.Var))
	}
	return total
}

func (in *inMode) within(x flat.Var, set ir.Domain) ir.Domain { return in.where(in.line(x), set) }

// lit returns the starts at which a literal may hold.
func (in *inMode) lit(l flat.Lit) ir.Domain {
	if in.owner[l.Var] != nobody || !in.isGuard[l.Var] {
		return in.within(l.Var, flat.Accepted(l))
	}
	in.loose = true
	set, _ := in.implied(l)
	return set
}

// implied returns the starts at which all holds that a literal on a guard implies of the
// activity, and whether it implies anything.
func (in *inMode) implied(l flat.Lit) (set ir.Domain, some bool) {
	set = always(true)
	for _, item := range in.fewUses(l.Var) {
		foreign := func(x flat.Var) bool {
			_, known := in.valueOf(in.a, in.mode, x)
			return !known && x != l.Var
		}
		switch {
		case item.Kind > flat.InClause || slices.ContainsFunc(in.scope(item), foreign):
		case item.Kind == flat.InRow && in.m.Rows[item.Index].When == l:
			set, some = set.Intersect(in.sum(&in.m.Rows[item.Index])), true
		case item.Kind == flat.InClause && slices.Contains(in.m.Clauses[item.Index].Lits, l.Not()):
			var rest ir.Domain
			for _, other := range in.m.Clauses[item.Index].Lits {
				if other.Var != l.Var {
					rest = either(rest, in.lit(other))
				}
			}
			set, some = set.Intersect(rest), true
		}
	}
	return set, some
}

// sum returns the starts at which a row's sum is as the row wants it.
func (in *inMode) sum(row *flat.Row) ir.Domain {
	op := [...]flat.Op{flat.AtMost: flat.OpLE, flat.Equal: flat.OpEQ, flat.Differs: flat.OpNE}[row.Relation]
	return in.where(in.total(row.Sum()), flat.Accepted(flat.Lit{Op: op}))
}

func (in *inMode) item(item flat.Item) (set ir.Domain) {
	switch m := in.m; item.Kind {
	case flat.InRow:
		row := &m.Rows[item.Index]
		set = in.lit(row.When.Not())
		if !slices.Equal(set, always(true)) {
			set = either(set, in.sum(row))
		}
	case flat.InClause:
		for _, l := range m.Clauses[item.Index].Lits {
			set = either(set, in.lit(l))
		}
	case flat.InAtMostOne:
		var once, twice ir.Domain
		for _, l := range m.AtMostOnes[item.Index].Lits {
			holds := in.within(l.Var, flat.Accepted(l))
			once, twice = either(once, holds), either(twice, once.Intersect(holds))
		}
		set = twice.Complement()
	case flat.InIndicator:
		l, on := m.Indicators[item.Index].Lit, flat.GE(m.Indicators[item.Index].Var, 1)
		set = either(in.lit(l).Intersect(in.lit(on)), in.lit(l.Not()).Intersect(in.lit(on.Not())))
	case flat.InGlobal:
		set = in.global(item)
	}
	return set
}

func (in *inMode) global(item flat.Item) ir.Domain {
	moves, body := false, in.m.Globals[item.Index].Body
	if c, isCalendar := body.(*calendar); isCalendar {
		return in.calendar(c)
	}
	for _, x := range in.scope(item) {
		l := in.line(x)
		moves, in.values[x] = moves || l.varies(), l.offset
	}
	if in.unknown {
		return nil
	}
	if !moves {
		return always(body.Holds(in.values))
	}
	switch b := body.(type) {
	case *flat.Formula:
		return in.test(b.Expr, b.Scope)
	case *table:
		return in.table(b)
	}
	in.unknown = true
	return nil
}

func (in *inMode) table(t *table) ir.Domain {
	var starts []ir.Interval
	for i := range t.Tuples.Len() {
		match := ir.Around0(ir.Limit)
		for k, cell := range t.Tuples.Row(i) {
			switch l := in.line(t.List[k]); {
			case cell == ir.Star:
			case l.pauses != 0:
				in.unknown = true
			case l.slope != 0:
				match = match.Meet(ir.Point(cell - l.offset))
			case cell != l.offset:
				match = ir.Nothing()
			}
		}
		if last := len(starts) - 1; last >= 0 && match.Lo == starts[last].Hi+1 && !match.Empty() {
			starts[last].Hi = match.Hi
		} else if !match.Empty() {
			starts = append(starts, match)
		}
	}
	if t.Conflicts {
		return ir.Union(starts...).Complement()
	}
	return ir.Union(starts...)
}

// test returns the starts at which a part of a formula is true.
func (in *inMode) test(e *ir.Expr, scope []flat.Var) (set ir.Domain) {
	switch e.Op {
	case ir.OpNot:
		return in.test(e.Args[0], scope).Complement()
	case ir.OpAnd:
		set = always(true)
		for _, part := range e.Args {
			set = set.Intersect(in.test(part, scope))
		}
		return set
	case ir.OpOr:
		for _, part := range e.Args {
			set = either(set, in.test(part, scope))
		}
		return set
	case ir.OpIn:
		return in.where(in.term(e.Args[0], scope), e.Set)
	case ir.OpLe, ir.OpEq:
		wanted := flat.LE(flat.Zero, 0)
		if e.Op == ir.OpEq {
			wanted.Op = flat.OpEQ
		}
		in.unknown = in.unknown || len(e.Args) != 2
		return in.where(in.term(e.Args[0], scope).plus(-1, in.term(e.Args[len(e.Args)-1], scope)), flat.Accepted(wanted))
	default:
		return in.where(in.term(e, scope), flat.Accepted(flat.NE(flat.Zero, 0)))
	}
}

// term returns a part of a formula as a line.
func (in *inMode) term(e *ir.Expr, scope []flat.Var) (total line) {
	moves := false
	e.EachVar(func(i int) { moves = moves || in.line(scope[i]).varies() })
	switch {
	case !moves:
		values := make([]int64, len(scope))
		for i, x := range scope {
			values[i] = in.line(x).offset
		}
		v, defined := e.Eval(values)
		in.unknown = in.unknown || !defined
		return line{offset: v}
	case e.Op == ir.OpVar:
		return in.line(scope[e.Value])
	case e.Op == ir.OpAdd:
		for _, part := range e.Args {
			total = total.plus(1, in.term(part, scope))
		}
	case e.Op == ir.OpSub:
		return in.term(e.Args[0], scope).plus(-1, in.term(e.Args[1], scope))
	case e.Op == ir.OpNeg:
		return total.plus(-1, in.term(e.Args[0], scope))
	default:
		in.unknown = true
	}
	return total
}

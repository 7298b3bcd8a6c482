package cuts

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// side is a side of a row that binds, read as sign*terms <= limit.
type side struct {
	row         *exact.Row
	sign, limit int64
	most        int64 // that the box allows
	loss        int64 // by how much the setting at hand lowers that
}

// sideTerm is a column's coefficient in a side.
type sideTerm struct {
	*side
	coef int64
}

// ImpliedSides offers, for each row that a setting keeps away from a side, the line between that
// side and what the row can reach under the setting (Savelsbergh, ORSA Journal on Computing 6,
// 1994). So a capacity counts only as far as the site that all its loads need is open. It starts
// at the given setting, and goes on until Work reaches the deadline.
func (s *Separator) ImpliedSides(first int, deadline int64) {
	var sides [][]sideTerm
	for i := 0; i < len(s.Implications) && s.Work < deadline; i++ {
		setting := Setting((first + i) % len(s.Implications))
		if known := &s.Implications[setting]; len(known.Excluded)+len(known.Ranges) < 2 || !fractional(s.truth(setting)) {
			continue
		}
		if sides == nil {
			sides = s.sidesByColumn()
		}
		for _, d := range s.lowerSides(setting, sides) {
			var x exact.Expression
			room := x.Add(x.Add(d.limit, -d.most), d.loss)
			d.loss = 0
			if room <= 0 {
				continue
			}
			for _, t := range d.row.Terms {
				x.Plus(d.sign*t.Coef, exact.Column(t.Col))
			}
			s.offer(x.Plus(room, setting.truth()).AtMost(d.limit))
		}
	}
}

// sidesByColumn leaves out the rows whose range overflows, so no loss does.
func (s *Separator) sidesByColumn() [][]sideTerm {
	sides := make([][]sideTerm, len(s.values))
	add := func(d *side) {
		for _, t := range d.row.Terms {
			sides[t.Col] = append(sides[t.Col], sideTerm{d, d.sign * t.Coef})
		}
		s.Work += 6 * int64(len(d.row.Terms))
	}
	for _, r := range s.rows {
		var c exact.Checked
		least, most := s.box.Activity(r.Terms, &c)
		c.Add(most, -least)
		if r.Cut || len(r.Terms) < 3 || c.Overflowed {
			continue
		}
		if r.HiBinds {
			add(&side{row: &r.Row, sign: 1, limit: r.Hi, most: most})
		}
		if r.LoBinds {
			add(&side{row: &r.Row, sign: -1, limit: -r.Lo, most: -least})
		}
	}
	return sides
}

// lowerSides sets the loss of the sides that a setting lowers, and returns them.
func (s *Separator) lowerSides(setting Setting, sides [][]sideTerm) (lowered []*side) {
	known := &s.Implications[setting]
	ranges := append([]Range{setting.asRange()}, known.Ranges...)
	for _, excluded := range known.Excluded {
		ranges = append(ranges, (excluded ^ 1).asRange())
	}
	// A column counts once, however often probing has listed it.
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Col, b.Col) })
	for _, r := range slices.CompactFunc(ranges, func(a, b Range) bool { return a.Col == b.Col }) {
		lo, hi := s.box.Lo[r.Col], s.box.Hi[r.Col]
		raised, dropped := min(max(r.Lo, lo), hi)-lo, hi-max(min(r.Hi, hi), lo)
		for _, t := range sides[r.Col] {
			loss := max(t.coef*dropped, -t.coef*raised)
			if loss > 0 && t.loss == 0 {
				lowered = append(lowered, t.side)
			}
			t.loss += loss
		}
		s.Work += 12 + 3*int64(len(sides[r.Col]))
	}
	return lowered
}

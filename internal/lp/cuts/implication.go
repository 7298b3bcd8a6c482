package cuts

import "github.com/regatta-solver/regatta/internal/lp/exact"

// Setting says that a 0/1 column has a value. It is twice the column, plus the value.
type Setting int32

// Set returns the setting of a column to 0 or 1.
func Set(col int32, value int64) Setting { return Setting(2*col + int32(value)) }

// Column returns the column that is set.
func (s Setting) Column() int32 { return int32(s / 2) }

// truth returns 1 where the setting holds, and else 0.
func (s Setting) truth() exact.Affine {
	if s&1 == 1 {
		return exact.Column(s.Column())
	}
	return exact.Column(s.Column()).Not()
}

func (s Setting) asRange() Range { return Range{int64(s & 1), int64(s & 1), s.Column()} }

// Range is the bounds of a column.
type Range struct {
	Lo, Hi int64
	Col    int32
}

// Consequences is what follows from a setting.
type Consequences struct {
	Known    bool
	Excluded []Setting
	Ranges   []Range // of columns with more than two values
}

// Implications is indexed by Setting.
type Implications []Consequences

// ImpliedBounds offers, for each range that a setting narrows, the line between the
// bound with the setting and the bound without it.
func (s *Separator) ImpliedBounds() {
	s.Work += int64(len(s.Implications))
	for i := range s.Implications {
		ranges, truth := s.Implications[i].Ranges, Setting(i).truth()
		share := truth.At(s.values)
		if len(ranges) == 0 || !fractional(share) {
			continue
		}
		s.Work += 2 * int64(len(ranges))
		for _, r := range ranges {
			lo, hi, value := s.box.Lo[r.Col], s.box.Hi[r.Col], s.values[r.Col]
			if r.Hi < hi && value > float64(hi)-float64(hi-r.Hi)*share+tolerance {
				s.offer(exact.Total(exact.Column(r.Col)).Plus(hi-r.Hi, truth).AtMost(hi))
			}
			if r.Lo > lo && value < float64(lo)+float64(r.Lo-lo)*share-tolerance {
				s.offer(exact.Total(exact.Column(r.Col)).Plus(lo-r.Lo, truth).AtLeast(lo))
			}
		}
	}
}

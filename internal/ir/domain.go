package ir

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// Limit bounds the magnitude of every value and intermediate result. It leaves
// room to add or subtract a few of them in 64 bits.
const Limit int64 = 1 << 60

// Domain is a set of integers: sorted intervals that neither overlap nor touch.
type Domain []Interval

// Range returns lo..hi, which is empty when lo > hi.
func Range(lo, hi int64) Domain {
	if lo > hi {
		return nil
	}
	return Domain{{lo, hi}}
}

// DomainOf returns the set of the given values.
func DomainOf(values ...int64) Domain {
	parts := make([]Interval, len(values))
	for i, v := range values {
		parts[i] = Interval{v, v}
	}
	return Union(parts...)
}

// Union returns the set covered by parts, which may be empty, unsorted or overlapping.
func Union(parts ...Interval) Domain {
	sorted := slices.Clone(parts)
	slices.SortFunc(sorted, func(a, b Interval) int { return cmp.Compare(a.Lo, b.Lo) })
	var d Domain
	for _, p := range sorted {
		last := len(d) - 1
		switch {
		case p.Lo > p.Hi:
		case last >= 0 && (p.Lo <= d[last].Hi || p.Lo-1 == d[last].Hi):
			d[last].Hi = max(d[last].Hi, p.Hi)
		default:
			d = append(d, p)
		}
	}
	return d
}

// Min returns the least value of a domain that is not empty.
func (d Domain) Min() int64 { return d[0].Lo }

// Max returns the greatest value of a domain that is not empty.
func (d Domain) Max() int64 { return d[len(d)-1].Hi }

// Hull returns the bounds of a domain that is not empty.
func (d Domain) Hull() Interval { return Interval{d.Min(), d.Max()} }

// Size returns the number of values.
func (d Domain) Size() int64 {
	var n int64
	for _, p := range d {
		n += p.Hi - p.Lo + 1
	}
	return n
}

// Locate returns the index of the first interval that ends at or after v.
func (d Domain) Locate(v int64) int {
	return sort.Search(len(d), func(i int) bool { return d[i].Hi >= v })
}

// Ceiling returns the least value from v on. There must be one.
func (d Domain) Ceiling(v int64) int64 {
	if len(d) == 1 {
		return max(v, d[0].Lo)
	}
	return max(v, d[d.Locate(v)].Lo)
}

// Floor returns the greatest value up to v, which lies between the bounds.
func (d Domain) Floor(v int64) int64 {
	i := d.Locate(v)
	if d[i].Lo > v {
		return d[i-1].Hi
	}
	return v
}

// Contains reports whether v is in the domain.
func (d Domain) Contains(v int64) bool {
	i := d.Locate(v)
	return i < len(d) && d[i].Lo <= v
}

// Values yields the values in increasing order.
func (d Domain) Values() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, p := range d {
			for v := p.Lo; v <= p.Hi; v++ {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// Intersect returns the values in both domains.
func (d Domain) Intersect(other Domain) Domain {
	var both Domain
	for i, j := 0, 0; i < len(d) && j < len(other); {
		if lo, hi := max(d[i].Lo, other[j].Lo), min(d[i].Hi, other[j].Hi); lo <= hi {
			both = append(both, Interval{lo, hi})
		}
		if d[i].Hi < other[j].Hi {
			i++
		} else {
			j++
		}
	}
	return both
}

// Complement returns the values within ±Limit that are not in the domain.
func (d Domain) Complement() Domain {
	var rest Domain
	next := -Limit
	for _, p := range d {
		if next < p.Lo {
			rest = append(rest, Interval{next, min(p.Lo-1, Limit)})
		}
		if p.Hi >= Limit {
			return rest
		}
		next = max(next, p.Hi+1)
	}
	return append(rest, Interval{next, Limit})
}

// WellFormed reports whether the intervals are in order, and none is empty.
func (d Domain) WellFormed() bool {
	for i, part := range d {
		if part.Lo > part.Hi || i > 0 && part.Lo <= d[i-1].Hi {
			return false
		}
	}
	return true
}

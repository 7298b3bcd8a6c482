package route

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// slopeAfter returns f(x+1) - f(x).
func slopeAfter(f structure.Convex, x int64) int64 {
	slope := f.Slope
	for _, h := range f.Hinges {
		if h.At <= x {
			slope += h.Slope
		}
	}
	return slope
}

// roomAfter returns how far x can rise until the slope changes.
func roomAfter(f structure.Convex, x int64) int64 {
	for _, h := range f.Hinges {
		if h.At > x {
			return h.At - x
		}
	}
	return vast
}

// roomBefore returns how far x can fall until the slope changes.
func roomBefore(f structure.Convex, x int64) (room int64) {
	room = vast
	for _, h := range f.Hinges {
		if h.At < x {
			room = x - h.At
		}
	}
	return room
}

// cheapest returns the least x of an interval at which f is least.
func cheapest(f structure.Convex, within ir.Interval) int64 {
	x := within.Lo
	for x < within.Hi && slopeAfter(f, x) < 0 {
		x += roomAfter(f, x)
	}
	return min(x, within.Hi)
}

// earliest returns the least value of the windows from x on, or x if that is past them all.
func earliest(windows ir.Domain, x int64) int64 {
	for _, w := range windows {
		if x <= w.Hi {
			return max(x, w.Lo)
		}
	}
	return x
}

// latest returns the greatest value of the windows up to x, or x if that is before them all.
func latest(windows ir.Domain, x int64) int64 {
	last := x
	for _, w := range windows {
		if w.Lo <= x {
			last = min(x, w.Hi)
		}
	}
	return last
}

// closing returns the end of the first window that does not end before x, or else of the last.
func closing(windows ir.Domain, x int64) (end int64) {
	end = vast
	for _, w := range windows {
		end = w.Hi
		if x <= end {
			break
		}
	}
	return end
}

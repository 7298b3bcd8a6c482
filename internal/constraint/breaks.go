package constraint

import "github.com/regatta-solver/regatta/internal/ir"

// Breaks is the times at which no work is done. It is shared, and only read. Each method
// takes O(log n), and O(1) more for each break that it passes. Work must be positive.
type Breaks struct{ Times ir.Domain }

// Resume returns the first time from t on that is in no break.
func (b *Breaks) Resume(t int64) int64 { return b.Fit(t, 1) }

// Fit returns the first start from t on at which the work meets no break.
func (b *Breaks) Fit(t, work int64) int64 {
	for k := b.Times.Locate(t); k < len(b.Times) && b.Times[k].Lo < t+work; k++ {
		t = b.Times[k].Hi + 1
	}
	return t
}

// FitBack returns the last start up to t at which the work meets no break.
func (b *Breaks) FitBack(t, work int64) int64 {
	for k := b.lastBefore(t + work); k >= 0 && b.Times[k].Hi >= t; k-- {
		t = b.Times[k].Lo - work
	}
	return t
}

// Finish returns when work that may start at t is done, if it pauses for each break.
func (b *Breaks) Finish(t, work int64) int64 {
	end := t + work
	for k := b.Times.Locate(t); k < len(b.Times) && b.Times[k].Lo < end; k++ {
		end += b.Times[k].Hi + 1 - max(b.Times[k].Lo, t)
	}
	return end
}

// Begin returns the last start from which such work is done by the end.
func (b *Breaks) Begin(end, work int64) int64 {
	start := end - work
	for k := b.lastBefore(end); k >= 0 && b.Times[k].Hi >= start; k-- {
		start -= min(b.Times[k].Hi+1, end) - b.Times[k].Lo
	}
	return start
}

// lastBefore returns the number of the last break that begins before t, or -1.
func (b *Breaks) lastBefore(t int64) int {
	k := b.Times.Locate(t)
	if k < len(b.Times) && b.Times[k].Lo < t {
		return k
	}
	return k - 1
}

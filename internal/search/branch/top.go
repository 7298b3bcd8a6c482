package branch

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
)

// scored is a variable with the score num/den, where den is positive.
type scored struct {
	num, den float64
	x        engine.Var
}

func (a scored) beats(b scored) bool {
	left, right := a.num*b.den, b.num*a.den
	return left > right || left == right && a.x < b.x
}

// Top keeps the variables with the highest scores. Ties go to the lowest variable.
type Top struct {
	bar   scored   // what an offer must beat
	heap  []scored // the worst is first
	room  int
	moves int
}

// Reset empties it, with room for that many variables.
func (t *Top) Reset(room int) {
	t.bar, t.heap, t.room, t.moves = scored{math.Inf(-1), 1, math.MaxInt32}, t.heap[:0], room, 0
}

// Admits reports whether x would be kept with the score num/den.
func (t *Top) Admits(x engine.Var, num, den float64) bool {
	return scored{num, den, x}.beats(t.bar)
}

// Offer proposes x with the score num/den, where den is positive.
func (t *Top) Offer(x engine.Var, num, den float64) {
	if num*t.bar.den >= t.bar.num*den {
		t.keep(x, num, den)
	}
}

func (t *Top) keep(x engine.Var, num, den float64) {
	s := scored{num, den, x}
	if !s.beats(t.bar) {
		return
	}
	if len(t.heap) == t.room {
		t.sink(s)
	} else {
		i := len(t.heap)
		t.heap = append(t.heap, s)
		for ; i > 0 && t.heap[(i-1)/2].beats(s); i = (i - 1) / 2 {
			t.heap[i] = t.heap[(i-1)/2]
			t.moves++
		}
		t.heap[i] = s
	}
	if len(t.heap) == t.room {
		t.bar = t.heap[0]
	}
}

// sink puts s in the place of the worst.
func (t *Top) sink(s scored) {
	i := 0
	for child := 1; child < len(t.heap); child = 2*i + 1 {
		if child+1 < len(t.heap) && t.heap[child].beats(t.heap[child+1]) {
			child++
		}
		if !s.beats(t.heap[child]) {
			break
		}
		t.heap[i], i = t.heap[child], child
		t.moves++
	}
	t.heap[i] = s
}

// Best returns the best variable and its score, or engine.NoVar if none was kept.
func (t *Top) Best() (engine.Var, float64) {
	best := scored{math.Inf(-1), 1, engine.NoVar}
	for i, s := range t.heap {
		if i == 0 || s.beats(best) {
			best = s
		}
	}
	return best.x, best.num / best.den
}

// drain empties the heap into vars, best first.
func (t *Top) drain(vars []engine.Var) []engine.Var {
	vars = append(vars[:0], make([]engine.Var, len(t.heap))...)
	for last := len(t.heap) - 1; last >= 0; last-- {
		vars[last] = t.heap[0].x
		s := t.heap[last]
		t.heap = t.heap[:last]
		if last > 0 {
			t.sink(s)
		}
	}
	return vars
}

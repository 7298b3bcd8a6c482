package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// plane returns the distances between random points, with up to so much added to each arc.
func plane(random *rand.Rand, points, skew int64) *matrix {
	xs, ys := make([]float64, points), make([]float64, points)
	for i := range xs {
		xs[i], ys[i] = 1000*random.Float64(), 1000*random.Float64()
	}
	return &matrix{width: points, symmetric: skew == 0, compute: func(a, b node) int64 {
		return int64(math.Hypot(xs[a]-xs[b], ys[a]-ys[b])) + (a*a+7*b)%(skew+1)
	}}
}

func TestATourGainsWhatItSays(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := &problem{visits: 4 + random.Int64N(80), routes: 1}
		arcs := plane(random, p.nodes(), 100*int64(seed%2))
		p.costs, p.near = []*matrix{arcs}, nearVisits(p.visits, arcs, random, func() bool { return false })
		var visits []node
		for v := range p.visits - int64(seed%3) { // some may be on other routes
			visits = append(visits, v)
		}
		length := func(order []node) (sum int64) {
			stops := slices.Concat([]node{p.start(0)}, order, []node{p.end(0)})
			for k, n := range stops[1:] {
				sum += arcs.at(stops[k], n)
			}
			return sum
		}
		tour := &tour{problem: p, random: random}
		tour.load(0, visits)
		gain := tour.descend(vast)
		for range 100 {
			order := tour.appendVisits(nil)
			if length(order) != length(visits)-gain || !slices.Equal(slices.Sorted(slices.Values(order)), visits) {
				t.Fatalf("seed %d: %v has the length %d, want %d", seed, order, length(order), length(visits)-gain)
			}
			gain += tour.kick(20)
		}
		if len(visits) > 30 && 2*gain < length(visits) {
			t.Errorf("seed %d: a random order of length %d gains only %d", seed, length(visits), gain)
		}
	}
}

func TestTheNearestOfManyVisitsAreMostlyFound(t *testing.T) {
	const visits, checked, ranks = 2 * mostCompared, 100, 8
	random := rand.New(rand.NewPCG(1, 4))
	arcs, found := plane(random, visits, 0), 0
	near := nearVisits(visits, arcs, random, func() bool { return false })
	for v := range node(checked) {
		var gaps []int64
		for other := range node(visits) {
			gaps = append(gaps, arcs.at(v, other))
		}
		slices.Sort(gaps)
		for rank, other := range near[v][:ranks] {
			found += oneIf(arcs.at(v, node(other)) == gaps[rank+1])
		}
	}
	if found < checked*ranks*98/100 {
		t.Errorf("found %d of %d", found, checked*ranks)
	}
}

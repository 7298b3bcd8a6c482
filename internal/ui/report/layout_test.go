package report

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/ui/chart"
)

func laidOut(n int, distance func(a, b int) float64) (points []chart.Point, faithful bool) {
	var all []int
	for i := range n {
		all = append(all, i)
	}
	l := newLayout(all, distance)
	for i := range n {
		points = append(points, l.locate(func(mark int) float64 { return distance(i, mark) }))
	}
	return points, l.faithful()
}

func TestALayoutKeepsDistancesInAPlane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	apart := func(p, q chart.Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }
	for _, n := range []int{2, 3, 4, 13, 200} {
		for _, height := range []float64{0, 300, 1000} {
			truth := make([]chart.Point, n)
			for i := range truth {
				truth[i] = chart.Point{X: 1000 * random.Float64(), Y: height * random.Float64()}
			}
			points, faithful := laidOut(n, func(a, b int) float64 { return apart(truth[a], truth[b]) })
			for i := 1; i < n; i++ {
				if got, want := apart(points[i], points[i-1]), apart(truth[i], truth[i-1]); !faithful || math.Abs(got-want) > 5 {
					t.Fatalf("%d points, %g high: %g apart, want %g; faithful %t", n, height, got, want, faithful)
				}
			}
		}
	}
}

func TestOtherNumbersGiveNoLayout(t *testing.T) {
	for name, number := range map[string]func(a, b int) int{
		"none": func(int, int) int { return 0 }, "all alike": func(int, int) int { return 1 }, "scattered": func(a, b int) int { return 1 + (a+1)*(b+1)*7919%101 },
	} {
		_, faithful := laidOut(50, func(a, b int) float64 { return float64(min(max(a-b, b-a), 1) * number(a, b)) })
		if faithful {
			t.Errorf("%s: got a layout", name)
		}
	}
}

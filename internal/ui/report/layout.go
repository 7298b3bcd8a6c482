package report

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ui/chart"
)

const (
	landmarks = 12
	// mostStress is how far a map may be from its distances, as a root mean square and relative to them.
	mostStress = 0.2
)

// layout places points in the plane by their distances to a few of them, after de Silva and
// Tenenbaum, "Sparse multidimensional scaling using landmark points". It takes linear time.
type layout struct {
	marks []int
	means []float64    // by landmark, of the squares of its distances to the others
	axes  [2][]float64 // by landmark
	at    []chart.Point
	// The sums of squares, over the points that have been located, of the errors and of the distances.
	wrong, whole float64
}

// newLayout chooses each landmark as far as can be from those before it.
func newLayout(points []int, distance func(a, b int) float64) *layout {
	l, nearest := &layout{}, slices.Repeat([]float64{math.Inf(1)}, len(points))
	for len(l.marks) < min(landmarks, len(points)) && slices.Max(nearest) > 0 {
		mark := points[slices.Index(nearest, slices.Max(nearest))]
		l.marks = append(l.marks, mark)
		for i, p := range points {
			nearest[i] = min(nearest[i], distance(p, mark))
		}
	}
	n, grand := len(l.marks), 0.0
	squares := make([][]float64, n)
	for i, a := range l.marks {
		squares[i] = l.squares(func(b int) float64 { return distance(a, b) })
		l.means = append(l.means, dot(squares[i], slices.Repeat([]float64{1 / float64(n)}, n)))
		grand += l.means[i] / float64(n)
	}
	products := make([][]float64, n)
	for i, row := range squares {
		for j, square := range row {
			products[i] = append(products[i], (l.means[i]+l.means[j]-grand-square)/2)
		}
	}
	l.axes = [2][]float64{takeAxis(products), takeAxis(products)}
	for _, row := range squares {
		l.at = append(l.at, l.point(row))
	}
	return l
}

func (l *layout) squares(distance func(mark int) float64) (list []float64) {
	for _, mark := range l.marks {
		d := distance(mark)
		list = append(list, d*d)
	}
	return list
}

// takeAxis takes the greatest eigenvalue out of a symmetric matrix, by power iteration. It
// returns the eigenvector over the root of that value, or zeros if the value is next to none.
func takeAxis(matrix [][]float64) []float64 {
	const rounds, negligible = 500, 1e-6
	shift, vector := 0.0, make([]float64, len(matrix)) // the shift leaves no eigenvalue negative
	for i, row := range matrix {
		shift, vector[i] = shift+dot(row, row), math.Sin(float64(i*i+1))
	}
	shift = math.Sqrt(shift) + negligible
	value := 0.0
	for range rounds {
		next := make([]float64, len(vector))
		for i, row := range matrix {
			next[i] = dot(row, vector) + shift*vector[i]
		}
		length := math.Sqrt(dot(next, next))
		for i := range vector {
			vector[i] = next[i] / length
		}
		value = length - shift
	}
	axis := make([]float64, len(matrix))
	for i := 0; i < len(matrix) && value > negligible*max(shift, 1); i++ {
		axis[i] = vector[i] / math.Sqrt(value)
		for j := range matrix {
			matrix[i][j] -= value * vector[i] * vector[j]
		}
	}
	return axis
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func (l *layout) point(squares []float64) chart.Point {
	return chart.Point{X: (dot(l.axes[0], l.means) - dot(l.axes[0], squares)) / 2, Y: (dot(l.axes[1], l.means) - dot(l.axes[1], squares)) / 2}
}

// locate returns the point with the given distance to each landmark.
func (l *layout) locate(distance func(mark int) float64) chart.Point {
	squares := l.squares(distance)
	p := l.point(squares)
	for i, mark := range l.at {
		off := math.Hypot(p.X-mark.X, p.Y-mark.Y) - math.Sqrt(squares[i])
		l.wrong, l.whole = l.wrong+off*off, l.whole+squares[i]
	}
	return p
}

// faithful reports whether the points that have been located keep their distances.
func (l *layout) faithful() bool { return l.whole > 0 && l.wrong <= mostStress*mostStress*l.whole }

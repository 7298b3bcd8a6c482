package simplex

// Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// none marks a missing variable, row or slot.
const none = -1

// Solver holds a program and the basis that its last Solve reached. It is not
// safe for concurrent use.
type Solver struct {
	program
	state

	saved    checkpoint
	builder  factorBuilder
	progress progress
	ratio    ratioTest

	// The vectors of one iteration.
	inverseRow  []Entry // the leaving variable's row of the basis inverse, by row
	pivotRow    []Entry // inverseRow times the nonbasic columns, by variable
	pivotColumn []Entry // the basis inverse times the entering column, by variable
	input       []Entry
	output      []Entry
	byVariable  []float64 // all zero between uses
	touched     []int32

	density struct{ row, column, edge, move density }

	random     uint64
	work       int64
	iterations int64
}

// state is all that a change of bounds or an iteration can alter.
type state struct {
	primal      []primal
	status      []BasisStatus
	direction   []int8    // +1 or -1 if the variable is nonbasic and can move that way, else 0
	workingCost []float64 // the cost, perturbed and shifted
	reduced     []float64 // of workingCost
	objective   float64   // of workingCost

	factor     factor
	violations violations
	changed    []int32 // variables whose bounds were set since the last Solve
	isChanged  []bool

	factored     bool    // factor is of the current basis
	computed     bool    // primal and reduced are of the current basis and costs
	onImplied    bool    // some logical may rest on a bound that only the columns imply
	staleSteps   int     // updates of primal and reduced since they were computed afresh
	largestShift float64 // the largest change of a value in those updates

	solution solution
}

// primal holds what pricing needs of a variable, in half a cache line.
type primal struct {
	value, lower, upper float64
	weight              float64 // of a basic variable: the squared norm of its row of the basis inverse
}

// New returns a solver of the empty program.
func New() *Solver {
	s := &Solver{random: 1}
	s.costScale = 1
	s.builder.threshold = initialPivotThreshold
	return s
}

// Work returns the work of all calls so far. A unit is about one nonzero touched.
func (s *Solver) Work() int64 { return s.work + s.builder.work + s.factor.work }

// resized returns a slice of n zero elements, in the memory of s if that suffices.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	s = s[:n]
	clear(s)
	return s
}

// filled is resized with every element set to value.
func filled[T any](s []T, n int, value T) []T {
	s = resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// copied returns a copy of src in the memory of dst.
func copied[T any](dst, src []T) []T { return append(dst[:0], src...) }

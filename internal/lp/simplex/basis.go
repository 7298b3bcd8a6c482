package simplex

// BasisStatus says whether a column or a row's activity is basic, or at which bound it rests.
type BasisStatus uint8

// The places of a variable in a basis.
const (
	Basic BasisStatus = iota
	AtLower
	AtUpper
)

func (b BasisStatus) opposite() BasisStatus { return AtLower + AtUpper - b }

// IsSlack reports whether a row's activity is basic.
func (s *Solver) IsSlack(row int) bool { return s.status[s.rowVariable[row]] == Basic }

// IsBasic reports whether a column is.
func (s *Solver) IsBasic(column int) bool { return s.status[s.columnVariable[column]] == Basic }

// Suggest has the next Solve start with the columns basic and the rows not. They need not make a basis.
func (s *Solver) Suggest(columns, rows []int) {
	for _, column := range columns {
		s.status[s.columnVariable[column]] = Basic
	}
	for _, row := range rows {
		s.status[s.rowVariable[row]] = AtLower
	}
	s.factored = false
}

// Basis is a record of two bits for each column and row. It stays usable when
// rows and columns are added or removed. The zero value is the slack basis.
type Basis struct {
	packed   []uint8
	revision int64
}

// SaveBasis records the current basis, in the memory that into already has.
func (s *Solver) SaveBasis(into *Basis) {
	into.revision = s.revision
	into.packed = resized(into.packed, (len(s.status)+3)/4)
	for v, status := range s.status {
		into.packed[v/4] |= uint8(status) << (v % 4 * 2)
	}
	s.work += int64(len(s.status))
}

// RestoreBasis makes the next Solve start from a basis of this solver. Rows
// that came since are basic. Bounds stay as they are.
func (s *Solver) RestoreBasis(b *Basis) {
	for v, current := range s.status {
		status := AtLower
		if s.born[v] <= b.revision {
			status = BasisStatus(b.packed[v/4] >> (v % 4 * 2) & 3)
		} else if s.rowOf[v] != none {
			status = Basic
		}
		if status == current {
			continue
		}
		s.status[v] = status
		s.computed = false
		if status == Basic || current == Basic {
			s.primal[v].weight = 1
			s.factored = false
		}
	}
	s.work += 2 * int64(len(s.status))
}

// resetBasis returns to the slack basis and the true costs.
func (s *Solver) resetBasis() {
	s.RestoreBasis(&Basis{})
	for v := range s.primal {
		s.primal[v].weight = 1
	}
	copy(s.workingCost, s.cost)
	s.refactor(0)
}

// checkpoint is a copy of the state, and the revision of the program that it belongs to.
type checkpoint struct {
	state
	revision int64
	isValid  bool
}

// Checkpoint remembers the bounds, the basis, its factors and the solution, for Rollback.
func (s *Solver) Checkpoint() {
	if !s.factored || s.costsChanged {
		s.prepare()
		s.extractDuals()
	}
	s.saved.copyFrom(&s.state)
	s.saved.revision, s.saved.isValid = s.revision, true
	s.work += 4 * int64(len(s.status))
}

// Rollback returns to the last Checkpoint, any number of times. It reports
// false and does nothing if rows, columns or costs have changed since.
func (s *Solver) Rollback() bool {
	if !s.saved.isValid || s.saved.revision != s.revision {
		return false
	}
	s.copyFrom(&s.saved.state)
	s.progress = progress{}
	s.work += 4 * int64(len(s.status))
	return true
}

func (s *state) copyFrom(other *state) {
	s.primal = copied(s.primal, other.primal)
	s.status = copied(s.status, other.status)
	s.direction = copied(s.direction, other.direction)
	s.workingCost = copied(s.workingCost, other.workingCost)
	s.reduced = copied(s.reduced, other.reduced)
	s.objective = other.objective
	s.factor.copyFrom(&other.factor)
	s.violations.copyFrom(&other.violations)
	s.changed = copied(s.changed, other.changed)
	s.isChanged = copied(s.isChanged, other.isChanged)
	s.factored, s.computed, s.onImplied = other.factored, other.computed, other.onImplied
	s.staleSteps, s.largestShift = other.staleSteps, other.largestShift
	s.solution.reduced = copied(s.solution.reduced, other.solution.reduced)
	s.solution.bound = other.solution.bound
	s.solution.ray = copied(s.solution.ray, other.solution.ray)
}

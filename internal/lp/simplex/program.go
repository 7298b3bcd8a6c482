package simplex

import (
	"math"
	"slices"
)

// program is the scaled matrix [A -I] and the costs. Columns and logicals share
// one numbering, of variables, which never changes when others come and go.
type program struct {
	columnVariable []int32
	rowVariable    []int32
	rowOf          []int32   // by variable: the row of a logical, else none
	rows           [][]Entry // by row: its variables, the logical last
	columns        [][]Entry // by variable: its rows
	cost           []float64
	scale          []float64 // the caller's value is scale times ours
	costScale      float64   // the caller's objective is costScale times ours
	born           []int64   // the revision that made the variable
	unused         []int32   // variables of removed rows

	revision     int64 // counts changes of rows, columns and costs
	nonzeros     int
	scaledRows   int // the number of rows when the scales were chosen
	costsChanged bool
}

// AddColumn adds a column that is in no row yet, and returns its number. Its
// bounds must be finite.
func (s *Solver) AddColumn(lower, upper, cost float64) int {
	v := s.newVariable()
	s.columnVariable = append(s.columnVariable, v)
	s.primal[v] = primal{value: lower, lower: lower, upper: upper, weight: 1}
	s.status[v] = AtLower
	column := len(s.columnVariable) - 1
	s.SetCost(column, cost)
	return column
}

// AddRow adds lower <= entries·x <= upper, and returns its number. Either side
// may be infinite. The entries are copied, and those of one column are summed.
// The row enters basic, so the next Solve starts from the last one's duals.
func (s *Solver) AddRow(lower, upper float64, entries []Entry) int {
	row := int32(len(s.rows))
	logical := s.newVariable()
	terms := s.mergedTerms(entries)
	scale := rowScale(terms)
	for k := range terms {
		term := &terms[k]
		term.Value /= scale
		s.columns[term.Index] = append(s.columns[term.Index], Entry{row, term.Value})
	}
	s.rows = append(s.rows, append(terms, Entry{logical, -1}))
	s.rowVariable = append(s.rowVariable, logical)
	s.columns[logical] = append(s.columns[logical], Entry{row, -1})
	s.rowOf[logical] = row
	s.scale[logical] = scale
	s.primal[logical] = primal{lower: lower / scale, upper: upper / scale, weight: 1}
	s.status[logical] = Basic
	s.nonzeros += len(terms) + 1
	s.work += 4 * int64(len(terms))
	s.factored = false
	return int(row)
}

// mergedTerms returns the entries by variable and in the columns' scales, with
// room for the logical.
func (s *Solver) mergedTerms(entries []Entry) []Entry {
	for _, e := range entries {
		s.byVariable[s.columnVariable[e.Index]] += e.Value
	}
	terms := make([]Entry, 0, len(entries)+1)
	for _, e := range entries {
		v := s.columnVariable[e.Index]
		if s.byVariable[v] != 0 {
			terms = append(terms, Entry{v, s.byVariable[v] * s.scale[v]})
			s.byVariable[v] = 0
		}
	}
	return terms
}

func (s *Solver) newVariable() int32 {
	s.revision++
	s.computed = false
	if last := len(s.unused) - 1; last >= 0 {
		v := s.unused[last]
		s.unused = s.unused[:last]
		s.born[v] = s.revision
		return v
	}
	s.rowOf = append(s.rowOf, none)
	s.columns = append(s.columns, nil)
	s.cost = append(s.cost, 0)
	s.scale = append(s.scale, 1)
	s.born = append(s.born, s.revision)
	s.primal = append(s.primal, primal{})
	s.status = append(s.status, AtLower)
	s.direction = append(s.direction, 0)
	s.workingCost = append(s.workingCost, 0)
	s.reduced = append(s.reduced, 0)
	s.isChanged = append(s.isChanged, false)
	s.byVariable = append(s.byVariable, 0)
	s.solution.reduced = append(s.solution.reduced, 0)
	s.factor.slotOfVariable = append(s.factor.slotOfVariable, none)
	return int32(len(s.rowOf) - 1)
}

// RemoveRows removes each row i with remove[i]. The others keep their order.
// It takes time in the size of the program. Removing only basic rows keeps the
// solution optimal.
func (s *Solver) RemoveRows(remove []bool) {
	if !slices.Contains(remove, true) {
		return
	}
	s.touched = resized(s.touched, len(s.rows))
	newRow := s.touched
	kept := int32(0)
	for row, logical := range s.rowVariable {
		if row < len(remove) && remove[row] {
			newRow[row] = none
			s.nonzeros -= len(s.rows[row])
			s.retire(logical)
			continue
		}
		newRow[row] = kept
		s.rows[kept] = s.rows[row]
		s.rowVariable[kept] = logical
		s.rowOf[logical] = kept
		kept++
	}
	clear(s.rows[kept:])
	s.rows = s.rows[:kept]
	s.rowVariable = s.rowVariable[:kept]
	for v, column := range s.columns {
		s.columns[v] = renumbered(column, newRow)
	}
	s.work += int64(s.nonzeros + 2*len(s.columns))
	s.revision++
	s.factored = false
}

// retire leaves a logical fixed at zero, where no loop need skip it.
func (s *Solver) retire(v int32) {
	s.rowOf[v] = none
	s.scale[v] = 1
	s.born[v] = math.MaxInt64
	s.primal[v] = primal{weight: 1}
	s.status[v] = AtLower
	s.direction[v] = 0
	s.workingCost[v] = 0
	s.reduced[v] = 0
	s.unused = append(s.unused, v)
}

func renumbered(column []Entry, newRow []int32) []Entry {
	kept := column[:0]
	for _, e := range column {
		if newRow[e.Index] != none {
			kept = append(kept, Entry{newRow[e.Index], e.Value})
		}
	}
	return kept
}

// SetColumnBounds sets finite bounds, in constant time. They must not cross
// when Solve is called.
func (s *Solver) SetColumnBounds(column int, lower, upper float64) {
	s.setBounds(s.columnVariable[column], lower, upper)
}

// SetRowBounds sets the sides of a row likewise. One that was infinite stays so.
func (s *Solver) SetRowBounds(row int, lower, upper float64) {
	s.setBounds(s.rowVariable[row], lower, upper)
}

func (s *Solver) setBounds(v int32, lower, upper float64) {
	p := &s.primal[v]
	scale := s.scale[v]
	if p.lower*scale == lower && p.upper*scale == upper {
		return
	}
	p.lower, p.upper = lower/scale, upper/scale
	if !s.isChanged[v] {
		s.isChanged[v] = true
		s.changed = append(s.changed, v)
	}
}

// SetCost sets the cost of a column.
func (s *Solver) SetCost(column int, cost float64) {
	v := s.columnVariable[column]
	scaled := cost * s.scale[v] / s.costScale
	if scaled == s.cost[v] {
		return
	}
	s.cost[v] = scaled
	s.costsChanged = true
	s.revision++
}

package simplex

import (
	"math"
	"slices"
)

const (
	initialPivotThreshold = 0.1
	safePivotThreshold    = 0.5 // after numerical trouble
	// pivotSearchLines is how many rows and columns are searched once a pivot is known.
	pivotSearchLines = 4
)

// nucleus is the active submatrix of a sparse Gaussian elimination with
// Markowitz's pivot rule. Its rows and columns have numbers of their own.
type nucleus struct {
	basisRow      []int32
	placeOfColumn []int32 // in factorBuilder.pending
	localRow      []int32 // the inverse of basisRow

	columns  [][]Entry // the active entries
	finished [][]Entry // by column: its entries of U, by slot
	rows     [][]int32 // the columns of the active entries
	largest  []float64 // by column: its largest magnitude

	columnsByCount, rowsByCount buckets
	openColumns                 int

	multipliers  []Entry   // the last pivot's column of L
	multiplierOf []float64 // the same by row; zero between pivots
	seen         []int32   // by row: the last stamp at which a column had it
	stamp        int32
	work         int64
}

// emptyLists returns n empty lists that keep the memory of earlier ones.
func emptyLists[T any](lists [][]T, n int) [][]T {
	lists = lists[:cap(lists)]
	for len(lists) < n {
		lists = append(lists, nil)
	}
	lists = lists[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (n *nucleus) load(b *factorBuilder) {
	n.work, n.stamp = 0, 0
	n.basisRow, n.placeOfColumn = n.basisRow[:0], n.placeOfColumn[:0]
	n.localRow = resized(n.localRow, len(b.rowCount))
	for row := range int32(len(b.rowCount)) {
		if b.isOpen(row) {
			n.localRow[row] = int32(len(n.basisRow))
			n.basisRow = append(n.basisRow, row)
		}
	}
	for k, v := range b.pending {
		if v != none {
			n.placeOfColumn = append(n.placeOfColumn, int32(k))
		}
	}
	rows, columns := len(n.basisRow), len(n.placeOfColumn)
	n.rows = emptyLists(n.rows, rows)
	n.columns = emptyLists(n.columns, columns)
	n.finished = emptyLists(n.finished, columns)
	n.largest = resized(n.largest, columns)
	n.multiplierOf = resized(n.multiplierOf, rows)
	n.seen = resized(n.seen, rows)
	n.columnsByCount.reset(columns, max(rows, columns))
	n.rowsByCount.reset(rows, max(rows, columns))
	n.openColumns = columns
	for column, k := range n.placeOfColumn {
		for _, e := range b.program.columns[b.pending[k]] {
			if !b.isOpen(e.Index) {
				n.finished[column] = append(n.finished[column], Entry{b.factor.slotOfRow[e.Index], e.Value})
				continue
			}
			row := n.localRow[e.Index]
			n.columns[column] = append(n.columns[column], Entry{row, e.Value})
			n.rows[row] = append(n.rows[row], int32(column))
			n.largest[column] = max(n.largest[column], math.Abs(e.Value))
		}
		n.columnsByCount.insert(int32(column), len(n.columns[column]))
	}
	for row, list := range n.rows {
		n.rowsByCount.insert(int32(row), len(list))
	}
}

// choosePivot returns a large enough entry that causes little fill, or none.
func (n *nucleus) choosePivot(threshold float64) (pivotRow, pivotColumn int32) {
	pivotRow, pivotColumn = none, none
	if n.openColumns == 0 {
		return none, none
	}
	leastFill, searched := math.MaxInt, 0
	for count := 1; count < len(n.rowsByCount.first); count++ {
		n.work++
		for column := n.columnsByCount.first[count]; column != none; column = n.columnsByCount.next[column] {
			least := max(threshold*n.largest[column], singularPivot)
			for _, e := range n.columns[column] {
				fill := (count - 1) * (len(n.rows[e.Index]) - 1)
				if fill < leastFill && math.Abs(e.Value) >= least {
					pivotRow, pivotColumn, leastFill = e.Index, column, fill
				}
			}
			n.work += int64(2 * count)
			searched++
			if pivotRow != none && (searched >= pivotSearchLines || leastFill <= (count-1)*(count-1)) {
				return pivotRow, pivotColumn
			}
		}
		for row := n.rowsByCount.first[count]; row != none; row = n.rowsByCount.next[row] {
			for _, column := range n.rows[row] {
				fill := (count - 1) * (len(n.columns[column]) - 1)
				if fill >= leastFill {
					continue
				}
				entries := n.columns[column]
				value := entries[placeOf(entries, row)].Value
				n.work += int64(len(entries))
				if math.Abs(value) >= max(threshold*n.largest[column], singularPivot) {
					pivotRow, pivotColumn, leastFill = row, column, fill
				}
			}
			searched++
			if pivotRow != none && (searched >= pivotSearchLines || leastFill <= count*(count-1)) {
				return pivotRow, pivotColumn
			}
		}
	}
	return pivotRow, pivotColumn
}

// placeOf returns where the entries have the given index, or none.
func placeOf(entries []Entry, index int32) int {
	for k := range entries {
		if entries[k].Index == index {
			return k
		}
	}
	return none
}

// takeEntry removes an active entry from its column, and returns its value.
func (n *nucleus) takeEntry(row, column int32) float64 {
	entries := n.columns[column]
	k, last := placeOf(entries, row), len(entries)-1
	value := entries[k].Value
	entries[k] = entries[last]
	n.columns[column] = entries[:last]
	return value
}

func (n *nucleus) dropFromRow(row, column int32) {
	list := n.rows[row]
	k := slices.Index(list, column)
	list[k] = list[len(list)-1]
	n.rows[row] = list[:len(list)-1]
	n.work += int64(k/2 + 4)
}

// eliminate pivots on an entry, which gets the given slot, and returns its value.
func (n *nucleus) eliminate(row, column, slot int32) float64 {
	n.openColumns--
	n.columnsByCount.remove(column)
	n.rowsByCount.remove(row)
	pivot := n.takeEntry(row, column)
	n.dropFromRow(row, column)
	n.multipliers = n.multipliers[:0]
	for _, e := range n.columns[column] {
		n.dropFromRow(e.Index, column)
		if math.Abs(e.Value) > negligible {
			n.multipliers = append(n.multipliers, Entry{e.Index, e.Value / pivot})
			n.multiplierOf[e.Index] = e.Value / pivot
		}
	}
	for _, other := range n.rows[row] {
		value := n.takeEntry(row, other)
		if math.Abs(value) > negligible {
			n.finished[other] = append(n.finished[other], Entry{slot, value})
			n.subtractPivotColumn(other, value)
		}
		n.columnsByCount.remove(other)
		n.columnsByCount.insert(other, len(n.columns[other]))
	}
	for _, e := range n.columns[column] {
		n.multiplierOf[e.Index] = 0
		n.rowsByCount.remove(e.Index)
		n.rowsByCount.insert(e.Index, len(n.rows[e.Index]))
	}
	return pivot
}

// subtractPivotColumn takes multiple times the multipliers from a column.
func (n *nucleus) subtractPivotColumn(column int32, multiple float64) {
	n.stamp++
	entries, multiplierOf, seen, stamp := n.columns[column], n.multiplierOf, n.seen, n.stamp
	largest := 0.0
	for k := range entries {
		e := &entries[k]
		e.Value -= multiple * multiplierOf[e.Index]
		seen[e.Index] = stamp
		if size := math.Abs(e.Value); size > largest {
			largest = size
		}
	}
	for _, e := range n.multipliers {
		if seen[e.Index] != stamp {
			fill := -multiple * e.Value
			entries = append(entries, Entry{e.Index, fill})
			n.rows[e.Index] = append(n.rows[e.Index], column)
			largest = max(largest, math.Abs(fill))
		}
	}
	n.columns[column], n.largest[column] = entries, largest
	n.work += int64(2*len(entries) + len(n.multipliers) + 10)
}

// buckets keeps items in doubly linked lists, one for each count.
type buckets struct {
	first          []int32 // by count
	next, previous []int32
	count          []int32
}

func (b *buckets) reset(items, maxCount int) {
	b.first = filled(b.first, maxCount+1, none)
	b.next = resized(b.next, items)
	b.previous = resized(b.previous, items)
	b.count = resized(b.count, items)
}

func (b *buckets) insert(item int32, count int) {
	head := b.first[count]
	b.next[item], b.previous[item], b.count[item] = head, none, int32(count)
	if head != none {
		b.previous[head] = item
	}
	b.first[count] = item
}

func (b *buckets) remove(item int32) {
	next, previous := b.next[item], b.previous[item]
	if next != none {
		b.previous[next] = previous
	}
	if previous != none {
		b.next[previous] = next
	} else {
		b.first[b.count[item]] = next
	}
}

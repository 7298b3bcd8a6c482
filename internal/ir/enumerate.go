package ir

// Nth returns the value that has n smaller ones, for n below Size.
func (d Domain) Nth(n int64) int64 {
	for ; n > d[0].Hi-d[0].Lo; d = d[1:] {
		n -= d[0].Hi - d[0].Lo + 1
	}
	return d[0].Lo + n
}

// EachAssignment visits, in dictionary order, every way to take a value from each domain.
// The slice is reused.
func EachAssignment(domains []Domain, visit func(values []int64)) {
	values := make([]int64, len(domains))
	var extend func(i int)
	extend = func(i int) {
		if i == len(domains) {
			visit(values)
			return
		}
		for values[i] = range domains[i].Values() {
			extend(i + 1)
		}
	}
	extend(0)
}

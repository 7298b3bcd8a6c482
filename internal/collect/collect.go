// Package collect has the operations on lists that the standard library lacks.
package collect

// Map returns f of each item, taken in order.
func Map[T, U any](list []T, f func(T) U) []U {
	results := make([]U, len(list))
	for i, item := range list {
		results[i] = f(item)
	}
	return results
}

// Times returns the results of n calls.
func Times[T any](n int, f func() T) []T {
	results := make([]T, n)
	for i := range results {
		results[i] = f()
	}
	return results
}

// Group is a counting sort of the items that each adds, by a key below groups. Those with
// key k are items[start[k]:start[k+1]], in the order added. Each is called twice.
func Group[T any](groups int, each func(add func(key int32, item T))) (start []int32, items []T) {
	// While items are placed, next[key+1] goes from the start of a group to its end.
	next := make([]int32, groups+2)
	each(func(key int32, _ T) { next[key+2]++ })
	for k := range groups {
		next[k+2] += next[k+1]
	}
	items = make([]T, next[groups+1])
	each(func(key int32, item T) {
		items[next[key+1]] = item
		next[key+1]++
	})
	return next[:groups+1], items
}

// Number returns the number of a key in numbers, where a new key gets the next one.
func Number[K comparable](numbers map[K]int, key K) int {
	n, seen := numbers[key]
	if !seen {
		n = len(numbers)
		numbers[key] = n
	}
	return n
}

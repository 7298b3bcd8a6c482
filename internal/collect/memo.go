package collect

import (
	"reflect"
	"sync"
)

// Memo holds at most one value of each type. Any number of goroutines may use it.
type Memo struct{ byType sync.Map }

type memoised[T any] struct {
	mutex sync.Mutex
	value T
	known bool
}

// Once returns the memo's value of type T, which the first caller computes.
// A computation that panics, as one does at a stop, is left to the next caller.
func Once[T any](m *Memo, compute func() T) T {
	stored, found := m.byType.Load(reflect.TypeFor[T]())
	if !found {
		stored, _ = m.byType.LoadOrStore(reflect.TypeFor[T](), new(memoised[T]))
	}
	entry := stored.(*memoised[T])
	entry.mutex.Lock()
	defer entry.mutex.Unlock()
	if !entry.known {
		entry.value = compute()
		entry.known = true
	}
	return entry.value
}

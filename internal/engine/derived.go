package engine

import (
	"reflect"
	"sync"
)

// Derived returns the network's one value of type T, which the first caller builds.
// It is for tables that several searches need and none changes. A build that a stop
// abandons is left to the next caller.
func Derived[T any](n *Network, build func() T) T {
	stored, _ := n.derived.LoadOrStore(reflect.TypeFor[T](), &derived[T]{})
	d := stored.(*derived[T])
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.built {
		d.value = build()
		d.built = true
	}
	return d.value
}

type derived[T any] struct {
	mu    sync.Mutex
	built bool
	value T
}

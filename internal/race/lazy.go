package race

import (
	"sync"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// lazy holds what is built at most once, by whoever first asks and is not stopped.
type lazy[T compile.Plan | compile.Program | structure.Structure] struct {
	setUp sync.Once
	token chan struct{} // whoever holds it builds
	built atomic.Pointer[T]
}

// get returns nil if build does, or if done is closed while another builds.
func (l *lazy[T]) get(done <-chan struct{}, build func() *T) *T {
	if built := l.built.Load(); built != nil {
		return built
	}
	l.setUp.Do(func() { l.token = make(chan struct{}, 1) })
	select {
	case l.token <- struct{}{}:
		defer func() { <-l.token }()
	case <-done:
		return nil
	}
	if l.built.Load() == nil {
		l.built.Store(build())
	}
	return l.built.Load()
}

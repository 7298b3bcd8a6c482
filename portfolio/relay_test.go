package portfolio_test

import (
	"context"
	"log/slog"
	"runtime"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/model"
	. "github.com/regatta-solver/regatta/portfolio"
)

// hook is a log handler that calls a function with each message.
type hook func(message string)

func (hook) Enabled(context.Context, slog.Level) bool { return true }
func (h hook) WithAttrs([]slog.Attr) slog.Handler     { return h }
func (h hook) WithGroup(string) slog.Handler          { return h }

func (h hook) Handle(_ context.Context, r slog.Record) error {
	h(r.Message)
	return nil
}

// callbacks returns each way to have the race call a function.
func callbacks(call func()) map[string]Option {
	options := map[string]Option{"WithProgress": WithProgress(func(Progress) { call() })}
	for _, wanted := range []string{"race started", "solution", "bound", "progress"} {
		options[wanted] = WithLogger(slog.New(hook(func(message string) {
			if message == wanted {
				call()
			}
		})))
	}
	return options
}

func TestAPanicInACallbackComesBackToTheCaller(t *testing.T) {
	m, _ := golomb(14) // far too hard to end by itself
	entries := map[string]func(options ...Option){
		"Solve":     func(options ...Option) { _, _ = Solve(t.Context(), m, options...) },
		"SolvePool": func(options ...Option) { _, _ = SolvePool(t.Context(), m, 2, options...) },
		"Improving": func(options ...Option) {
			for range Improving(t.Context(), m, options...) {
			}
		},
	}
	before := runtime.NumGoroutine()
	for entry, solve := range entries {
		for name, callback := range callbacks(func() { panic(t) }) {
			for workers := 1; workers <= 2; workers++ {
				func() {
					defer func() {
						if cause := recover(); cause != t {
							t.Errorf("%s, %s, %d workers: recovered %v", entry, name, workers, cause)
						}
					}()
					solve(callback, WithWorkers(workers), WithMix("learn"))
				}()
			}
		}
	}
	// A goroutine that has given its result may take a moment to be gone.
	for patience := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before; runtime.Gosched() {
		if time.Now().After(patience) {
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
}

func TestACallbackMayEndItsGoroutine(t *testing.T) {
	m, _ := golomb(14)
	returned := make(chan bool)
	go func() {
		defer close(returned)
		for range Improving(t.Context(), m, WithProgress(func(Progress) { runtime.Goexit() })) {
		}
		returned <- true
	}()
	if <-returned {
		t.Error("the loop ended as if nothing had happened")
	}
}

// Each call here lasts past the limit, and longer than the race may take to stop.
func TestASlowCallbackIsNotCalledAgainAndAgainAfterTheLimit(t *testing.T) {
	m, _ := golomb(14)
	for workers := 1; workers <= 2; workers++ {
		var calls int
		var stop context.CancelFunc
		slow := func() {
			calls++
			time.Sleep(60 * time.Millisecond)
			stop()
		}
		for name, callback := range callbacks(slow) {
			var ctx context.Context
			ctx, stop = context.WithCancel(t.Context())
			calls = 0
			must(t)(Solve(ctx, m, callback, WithWorkers(workers)))
			stop()
			if calls < 1 || calls > 2 {
				t.Errorf("%s, %d workers: %d calls", name, workers, calls)
			}
		}
	}
}

func TestTheSearchGoesOnDuringACallback(t *testing.T) {
	m := model.New()
	x := m.Ints("x", 40, 0, 39)
	m.Add(model.AllDifferent(x...))
	m.Maximize(model.Sum(x[:20]...))
	first, release := true, make(chan struct{})
	blocked := WithLogger(slog.New(hook(func(string) {
		if first {
			first = false
			<-release
		}
	})))
	found := 0
	for _, err := range Improving(t.Context(), m, blocked, WithWorkers(1), WithConflictLimit(2000)) {
		if err == nil {
			found++
		}
		if found == 1 && err == nil {
			close(release)
		}
	}
	if found == 0 {
		t.Error("no solution was found")
	}
}

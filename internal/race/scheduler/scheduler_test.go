package scheduler

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

type job struct {
	Clock
	share   float64
	turns   int
	playing atomic.Int32
	t       *testing.T
}

func (j *job) Play() {
	if j.playing.Add(1) > 1 {
		j.t.Error("two workers play one job")
	}
	runtime.Gosched()
	j.turns++
	j.playing.Add(-1)
}

// race plays so many turns of equal cost, and returns the shares of the jobs in the
// order in which they were settled.
func race(t *testing.T, turns int, run func(*Scheduler[*job]), shares ...float64) (jobs []*job, order []float64) {
	for _, share := range shares {
		jobs = append(jobs, &job{share: share, t: t})
	}
	next := func(int) *job {
		j := Earliest(jobs, func(j *job) bool { return !j.Busy && turns > 0 })
		if j != nil {
			turns--
		}
		return j
	}
	run(New(new(sync.Mutex), next, func(j *job) {
		j.Virtual += 1 / j.share
		order = append(order, j.share)
	}))
	return jobs, order
}

func TestTurnsFollowTheShares(t *testing.T) {
	jobs, _ := race(t, 700, func(s *Scheduler[*job]) { s.Run(1) }, 1, 2, 4)
	for _, j := range jobs {
		if j.turns != 100*int(j.share) {
			t.Errorf("a share of %v has %d turns", j.share, j.turns)
		}
	}
}

func TestEveryTurnIsSettledOnManyWorkers(t *testing.T) {
	for _, workers := range []int{2, 3, 16} {
		if _, order := race(t, 500, func(s *Scheduler[*job]) { s.Run(workers) }, 1, 2, 4); len(order) != 500 {
			t.Errorf("%d workers settled %d turns", workers, len(order))
		}
	}
}

func TestLockstepHasOneOrder(t *testing.T) {
	_, order := race(t, 8, func(s *Scheduler[*job]) { s.RunInLockstep(2) }, 1, 2, 4)
	if want := []float64{1, 2, 4, 2, 4, 1, 4, 2}; !slices.Equal(order, want) {
		t.Errorf("the order is %v, want %v", order, want)
	}
}

func TestAnOpenSchedulerWaitsForWorkFromOutside(t *testing.T) {
	var lock sync.Mutex
	var due *job
	late := &job{t: t}
	s := New(&lock, func(int) (j *job) { j, due = due, nil; return j }, func(*job) {})
	arrive := sync.OnceFunc(func() {
		go func() {
			lock.Lock()
			defer lock.Unlock()
			due = late
			s.Wake()
		}()
	})
	s.KeepOpen = func() bool { arrive(); return late.turns == 0 }
	s.Run(3)
	if late.turns != 1 {
		t.Errorf("the late job had %d turns", late.turns)
	}
}

func TestARunThatEndsWithinTheHeadStartHasOneWorker(t *testing.T) {
	s := New(new(sync.Mutex), func(worker int) *job {
		if worker > 0 {
			t.Errorf("worker %d started", worker)
		}
		return nil
	}, nil)
	s.HeadStart = time.Hour
	s.Run(3)
}

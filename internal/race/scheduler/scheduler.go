// Package scheduler runs many strategies on a few workers, in turns. It is stride
// scheduling: a turn advances a strategy's virtual time by its cost over the strategy's
// share, and the earliest goes next, so none starves. Solving and planning both use it.
package scheduler

import (
	"sync"
	"time"
)

// MaxWorkers is far above any machine's cores, and keeps a slip from taking all the memory.
const MaxWorkers = 4096

// Clock is a job's place in the schedule.
type Clock struct {
	Virtual float64
	Busy    bool // a worker is playing its turn
}

func (c *Clock) clock() *Clock { return c }

// Job is a pointer to a strategy that embeds a [Clock].
type Job interface {
	comparable
	clock() *Clock
	// Play runs one turn, without the lock, on any worker.
	Play()
}

// Earliest returns the first of the eligible jobs with the least virtual time, or nil.
func Earliest[J Job](jobs []J, eligible func(J) bool) J {
	var earliest, none J
	for _, job := range jobs {
		if eligible(job) && (earliest == none || job.clock().Virtual < earliest.clock().Virtual) {
			earliest = job
		}
	}
	return earliest
}

// Scheduler hands out turns until there is none to play, and none being played.
type Scheduler[J Job] struct {
	// KeepOpen, if set, reports whether something outside may yet give a job work. Whoever
	// does that, or changes this answer, calls Wake.
	KeepOpen func() bool
	// HeadStart is how long Run's first worker plays alone. If that ends the run, no other starts.
	HeadStart time.Duration

	next    func(worker int) J
	settle  func(J)
	changed *sync.Cond
	busy    int
}

// New returns a scheduler. next chooses a job that is not busy, or nil, and settle
// follows each turn. Both are called with the lock held.
func New[J Job](lock sync.Locker, next func(worker int) J, settle func(J)) *Scheduler[J] {
	return &Scheduler[J]{next: next, settle: settle, changed: sync.NewCond(lock)}
}

// Wake has the idle workers look for a job again. It is called with the lock held.
func (s *Scheduler[J]) Wake() { s.changed.Broadcast() }

// Run gives each worker a turn as soon as it is free.
func (s *Scheduler[J]) Run(workers int) {
	var others sync.WaitGroup
	others.Add(1)
	start := time.AfterFunc(s.HeadStart, func() {
		defer others.Done()
		for worker := 1; worker < workers; worker++ {
			others.Go(func() { s.playRounds(worker, worker+1) })
		}
	})
	s.playRounds(0, 1)
	if start.Stop() {
		others.Done()
	}
	others.Wait()
}

// RunInLockstep plays one turn on each worker, and settles them in order once all are
// over. The order of turns then does not depend on the clock.
func (s *Scheduler[J]) RunInLockstep(workers int) { s.playRounds(0, workers) }

// playRounds drives the workers from first up to end.
func (s *Scheduler[J]) playRounds(first, end int) {
	s.changed.L.Lock()
	defer s.changed.L.Unlock()
	var round []J
	for {
		round = s.take(round[:0], first, end)
		switch {
		case len(round) > 0:
			s.play(round)
			s.changed.Signal()
		case s.busy > 0 || s.KeepOpen != nil && s.KeepOpen():
			s.changed.Wait()
		default:
			s.Wake()
			return
		}
	}
}

func (s *Scheduler[J]) take(round []J, first, end int) []J {
	var none J
	for worker := first; worker < end; worker++ {
		job := s.next(worker)
		if job != none {
			job.clock().Busy = true
			s.busy++
			round = append(round, job)
		}
	}
	return round
}

// play gives up the lock while the turns last.
func (s *Scheduler[J]) play(round []J) {
	s.changed.L.Unlock()
	var others sync.WaitGroup
	for _, job := range round[1:] {
		others.Go(job.Play)
	}
	round[0].Play()
	others.Wait()
	s.changed.L.Lock()
	for _, job := range round {
		job.clock().Busy = false
		s.busy--
		s.settle(job)
	}
}

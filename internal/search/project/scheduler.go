package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/search/shape"
)

// taskBits is the low bits of a rank, which hold its task. No project has more tasks.
const taskBits = 12

// rank sorts tasks by a key.
type rank int64

func rankOf(key int64, task int) rank { return rank(key<<taskBits | int64(task)) }

func (r rank) task() int32 { return int32(r & (1<<taskBits - 1)) }

// direction is the precedences of a project as time runs one way. Backwards, an event's
// time is how long before the end it finishes.
type direction struct {
	before  [][]shape.Lag // by event
	release []int64
}

// scheduler turns orders of the tasks into schedules.
type scheduler struct {
	*shape.Project
	profile
	forward, backward direction
	order             []rank
	placed            []bool
	mirrored          []int64
}

func newScheduler(p *shape.Project) *scheduler {
	n := len(p.Events)
	s := &scheduler{
		Project: p, profile: profile{packing: pack(p)}, order: make([]rank, p.Tasks), placed: make([]bool, n), mirrored: make([]int64, n),
		forward: direction{make([][]shape.Lag, n), make([]int64, n)}, backward: direction{make([][]shape.Lag, n), make([]int64, n)},
	}
	for at, e := range p.Events {
		s.forward.release[at] = e.Release
		for _, l := range e.After {
			s.forward.before[l.Event] = append(s.forward.before[l.Event], shape.Lag{Event: at, Least: l.Least})
			l.Least += p.Events[l.Event].Length - e.Length
			s.backward.before[at] = append(s.backward.before[at], l)
		}
	}
	return s
}

// justified fills times with the schedule of the tasks in s.order, pushed to the end and back.
func (s *scheduler) justified(times []int64) {
	s.schedule(s.forward, times)
	s.orderByEnd(times)
	s.schedule(s.backward, s.mirrored)
	s.orderByEnd(s.mirrored)
	s.schedule(s.forward, times)
}

// orderByEnd puts the task that ends last first.
func (s *scheduler) orderByEnd(times []int64) {
	for task := range s.order {
		s.order[task] = rankOf(-times[task]-s.Events[task].Length, task)
	}
}

func (s *scheduler) schedule(d direction, times []int64) {
	slices.Sort(s.order)
	s.reset()
	clear(s.placed)
	for _, r := range s.order {
		s.time(d, r.task(), times)
	}
	for event := s.Tasks; event < len(s.Events); event++ {
		s.time(d, int32(event), times)
	}
}

// time places an event, after any that precede it and have no time yet.
func (s *scheduler) time(d direction, event int32, times []int64) {
	if s.placed[event] {
		return
	}
	earliest := d.release[event]
	for _, l := range d.before[event] {
		if !s.placed[l.Event] {
			s.time(d, int32(l.Event), times)
		}
		earliest = max(earliest, times[l.Event]+l.Least)
	}
	s.work += int64(1 + len(d.before[event]))
	if int(event) < s.Tasks {
		earliest = s.place(event, earliest, s.Events[event].Length)
	}
	times[event], s.placed[event] = earliest, true
}

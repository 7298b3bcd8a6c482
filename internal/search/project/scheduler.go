package project

import (
	"slices"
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
	before  [][]lag // by event
	release []int64
}

// scheduler turns orders of the tasks into schedules.
type scheduler struct {
	*project
	profile
	forward, backward direction
	order             []rank
	placed            []bool
	mirrored          []int64
}

func newScheduler(p *project) *scheduler {
	n := len(p.events)
	s := &scheduler{
		project: p, profile: profile{packing: pack(p)}, order: make([]rank, p.tasks), placed: make([]bool, n), mirrored: make([]int64, n),
		forward: direction{make([][]lag, n), make([]int64, n)}, backward: direction{make([][]lag, n), make([]int64, n)},
	}
	for at, e := range p.events {
		s.forward.release[at] = e.release
		for _, l := range e.after {
			s.forward.before[l.event] = append(s.forward.before[l.event], lag{at, l.least})
			l.least += p.events[l.event].length - e.length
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
		s.order[task] = rankOf(-times[task]-s.events[task].length, task)
	}
}

func (s *scheduler) schedule(d direction, times []int64) {
	slices.Sort(s.order)
	s.reset()
	clear(s.placed)
	for _, r := range s.order {
		s.time(d, r.task(), times)
	}
	for event := s.tasks; event < len(s.events); event++ {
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
		if !s.placed[l.event] {
			s.time(d, int32(l.event), times)
		}
		earliest = max(earliest, times[l.event]+l.least)
	}
	s.work += int64(1 + len(d.before[event]))
	if int(event) < s.tasks {
		earliest = s.place(event, earliest, s.events[event].length)
	}
	times[event], s.placed[event] = earliest, true
}

package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// mostTracks is how many resources, or vehicles, a chart has.
const mostTracks = 120

type task = constraint.Task[*ir.Expr]

// taskID tells a task, on any resource, by its start.
type taskID struct {
	op    ir.Op
	value int64
	tree  *ir.Expr // if it is computed
}

func identify(t task) taskID {
	if len(t.Start.Args) > 0 {
		return taskID{tree: t.Start}
	}
	return taskID{op: t.Start.Op, value: t.Start.Value}
}

// schedule finds the resources of a problem, and the tasks that a solution puts on them.
type schedule struct {
	problem *ir.Problem
	values  []int64
	colours map[string]string // by job
	// heeded has the calendars in force, and shown the tasks on some track.
	heeded map[taskID][]*constraint.Breaks
	shown  map[taskID]bool

	tracks  []chart.Track
	omitted int // tracks
}

func newSchedule(p *ir.Problem, values []int64) *schedule {
	s := &schedule{problem: p, values: values, colours: map[string]string{}, heeded: map[taskID][]*constraint.Breaks{}, shown: map[taskID]bool{}}
	calendars := s.readCalendars()
	s.eachInForce(s.addResource)
	s.addUnresourced(calendars)
	return s
}

// eachInForce visits the constraints that the solution must satisfy, each with its name.
func (s *schedule) eachInForce(visit func(name string, body ir.Body)) {
	var find func(name string, body ir.Body)
	find = func(name string, body ir.Body) {
		switch c := body.(type) {
		case ir.All:
			for _, part := range c {
				find(name, part)
			}
		case *ir.Conditional:
			if c.If.Holds(s.values) {
				find(name, c.Then)
			}
		default:
			visit(name, body)
		}
	}
	for i := range s.problem.Constraints {
		if c := &s.problem.Constraints[i]; c.Kind != "reservoir" { // whose tasks are not the user's
			find(c.Name, c.Body)
		}
	}
}

func (s *schedule) addResource(name string, body ir.Body) {
	switch c := body.(type) {
	case *constraint.Disjunctive[*ir.Expr]:
		s.add(name, "machine", s.machine(c))
	case *constraint.Setups[*ir.Expr]:
		s.add(name, "machine", s.machineWithSetups(c))
	case *constraint.NoOverlap[*ir.Expr]:
		if c.Axes() != 1 {
			return
		}
		var tasks []task
		for _, box := range c.Boxes {
			tasks = append(tasks, task{Start: box.Origin[0], Length: box.Length[0]})
		}
		s.add(name, "machine", s.track(tasks))
	case *constraint.Cumulative[*ir.Expr]:
		s.add(name, "resource", s.cumulative(c))
	}
}

func (s *schedule) add(name, kind string, track chart.Track) {
	if len(s.tracks) == mostTracks {
		s.omitted++
		return
	}
	track.Name = cmp.Or(name, fmt.Sprint(kind, " ", len(s.tracks)))
	s.tracks = append(s.tracks, track)
}

func (s *schedule) value(e *ir.Expr) int64 {
	v, _ := e.Eval(s.values)
	return v
}

// runs reports whether a task is present and takes time.
func (s *schedule) runs(t task) bool {
	present, _ := t.Presence(s.values)
	return present != 0 && s.value(t.Length) > 0
}

// track has the tasks that run, and the breaks that all of them heed.
func (s *schedule) track(tasks []task) (track chart.Track) {
	running := slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return !s.runs(t) })
	for _, t := range running {
		track.Spans = append(track.Spans, s.span(t))
	}
	track.Breaks = s.commonBreaks(running)
	return track
}

// span names a task after the first variable of its start.
func (s *schedule) span(t task) chart.Span {
	start, end := s.value(t.Start), s.value(t.Start)+s.value(t.Length)
	span := chart.Span{Name: "fixed", Color: "gray", Start: float64(start), End: float64(end), Note: fmt.Sprintf(": %d to %d", start, end)}
	if scope := ir.Scope(t.Start); len(scope) > 0 {
		span.Name = s.problem.Vars[scope[0]].Name
		span.Color = s.colourOf(span.Name)
	}
	if t.Height != nil {
		span.Note += fmt.Sprintf(", using %d", s.value(t.Height))
	}
	span.Pauses, s.shown[identify(t)] = periods(s.heeded[identify(t)], start, end), true
	return span
}

func (s *schedule) machine(c *constraint.Disjunctive[*ir.Expr]) chart.Track {
	var order []int
	for i, t := range c.Tasks {
		if s.runs(t) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(s.value(c.Tasks[a].Start), s.value(c.Tasks[b].Start)) })
	track := s.track(c.Tasks)
	for k := 1; k < len(order); k++ {
		t, time := c.Tasks[order[k]], c.Changeover(order[k-1], order[k])
		track.Spans = s.appendSetup(track.Spans, t, s.value(t.Start)-time, time)
	}
	return track
}

func (s *schedule) machineWithSetups(c *constraint.Setups[*ir.Expr]) chart.Track {
	track := s.track(c.Tasks)
	for i, t := range c.Tasks {
		time := c.Time(int(s.value(c.Previous[i])), i)
		start := s.value(t.Start) - time
		if len(c.Setups) > 0 {
			start, s.shown[identify(c.Setups[i])] = s.value(c.Setups[i].Start), true
		}
		track.Spans = s.appendSetup(track.Spans, t, start, time)
	}
	return track
}

func (s *schedule) appendSetup(spans []chart.Span, before task, start, time int64) []chart.Span {
	if time == 0 {
		return spans
	}
	note := fmt.Sprintf(": %d to %d", start, start+time)
	return append(spans, chart.Span{Name: "set-up for " + s.span(before).Name, Note: note, Start: float64(start), End: float64(start + time), Setup: true})
}

// cumulative takes the tasks that are all constants off the capacity.
func (s *schedule) cumulative(c *constraint.Cumulative[*ir.Expr]) chart.Track {
	var own []task
	used, missing := map[int64]int64{}, map[int64]int64{} // the changes, by time
	for _, t := range c.Tasks {
		start, height := s.value(t.Start), s.value(t.Height)
		switch {
		case !s.runs(t) || height == 0:
		case !t.Optional && t.Start.Op == ir.OpConst && t.Length.Op == ir.OpConst && t.Height.Op == ir.OpConst:
			missing[start] -= height
			missing[start+t.Length.Value] += height
		default:
			own = append(own, t)
			used[start] += height
			used[start+s.value(t.Length)] -= height
		}
	}
	track, capacity := s.track(own), s.value(c.Capacity)
	track.Load = levels(0, used)
	track.Capacity = append([]chart.Level{{Value: float64(capacity)}}, levels(capacity, missing)...)
	return track
}

// levels adds up changes in the order of their times.
func levels(level int64, changes map[int64]int64) (list []chart.Level) {
	for _, time := range slices.Sorted(maps.Keys(changes)) {
		level += changes[time]
		list = append(list, chart.Level{From: float64(time), Value: float64(level)})
	}
	return list
}

// colourOf gives one colour to the tasks in a row of an array, which is mostly a job.
func (s *schedule) colourOf(task string) string {
	job := task
	if end := strings.IndexAny(task, "],"); end >= 0 {
		job = task[:end]
	}
	if s.colours[job] == "" {
		s.colours[job] = chart.Color(len(s.colours))
	}
	return s.colours[job]
}

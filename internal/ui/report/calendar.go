package report

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// readCalendars notes the breaks that each task heeds, and returns those tasks.
func (s *schedule) readCalendars() (tasks []task) {
	s.eachInForce(func(_ string, body ir.Body) {
		c, isCalendar := body.(*constraint.Calendar[*ir.Expr])
		if isCalendar && s.runs(c.Task) {
			tasks = append(tasks, c.Task)
			s.heeded[identify(c.Task)] = append(s.heeded[identify(c.Task)], c.Breaks[s.value(c.Choice)])
		}
	})
	return tasks
}

// addUnresourced gives the tasks that are on no track yet one for each calendar.
func (s *schedule) addUnresourced(tasks []task) {
	var calendars []*constraint.Breaks
	following := map[*constraint.Breaks][]task{}
	for _, t := range tasks {
		if s.shown[identify(t)] {
			continue
		}
		b := s.heeded[identify(t)][0]
		if following[b] == nil {
			calendars = append(calendars, b)
		}
		following[b], s.shown[identify(t)] = append(following[b], t), true
	}
	for _, b := range calendars {
		// As on a resource, the number that run stands in for tasks that stack high.
		track, running := s.track(following[b]), map[int64]int64{}
		for _, t := range following[b] {
			running[s.value(t.Start)]++
			running[s.value(t.Start)+s.value(t.Length)]--
		}
		track.Load = levels(0, running)
		s.add("", "calendar", track)
	}
}

func (s *schedule) commonBreaks(tasks []task) []chart.Period {
	if len(tasks) == 0 {
		return nil
	}
	common := slices.Clone(s.heeded[identify(tasks[0])])
	for _, t := range tasks {
		common = slices.DeleteFunc(common, func(b *constraint.Breaks) bool { return !slices.Contains(s.heeded[identify(t)], b) })
	}
	return periods(common, -ir.Limit, ir.Limit)
}

// periods returns the times from start up to end that are in a break of any of the calendars.
func periods(calendars []*constraint.Breaks, start, end int64) (list []chart.Period) {
	var times []ir.Interval
	for _, b := range calendars {
		for k := b.Times.Locate(start); k < len(b.Times) && b.Times[k].Lo < end; k++ {
			times = append(times, b.Times[k].Meet(ir.Interval{Lo: start, Hi: end - 1}))
		}
	}
	for _, part := range ir.Union(times...) {
		list = append(list, chart.Period{Start: float64(part.Lo), End: float64(part.Hi + 1)})
	}
	return list
}

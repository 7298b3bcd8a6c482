package chart

import (
	"fmt"
	"html/template"
)

// Period is a stretch of a Gantt chart's axis.
type Period struct{ Start, End float64 }

// Track is one row of a Gantt chart: a resource or a vehicle. It shows those of its parts that are set.
type Track struct {
	Name  string
	Color string // of the stops and the load; by default, Color(0)
	// Spans that overlap are stacked. If they stack high, a Load stands in for them.
	Spans []Span
	// Stops come in order along the axis.
	Stops []Stop
	// Load ends at its last level. Capacity is drawn over it, and lasts throughout. Without
	// one, the load is drawn only where no span is.
	Load, Capacity []Level
	// Breaks are sorted, and shaded as far as the axis reaches.
	Breaks []Period
}

// Gantt is tracks along a common axis. Its size grows with its tracks, and not past a
// bound with what is on them.
type Gantt struct {
	Title  string
	Tracks []Track
}

const (
	ganttWidth    = 880.0
	laneHeight    = 20.0
	trackGap      = 6.0
	trackNameRoom = 22
	// mostLanes is how high spans stack on a track that has a load.
	mostLanes = 8
	// mostDetailed is how many spans and stops a chart names under the pointer.
	mostDetailed = 2000
)

// sheet is a Gantt chart as it is drawn, from the top down.
type sheet struct {
	canvas
	behind   canvas
	x        scale
	y        float64
	detailed bool
	peak     float64  // of the loads that have no capacity, which share a scale
	key      []symbol // those that have been drawn
}

// SVG draws the chart.
func (g Gantt) SVG() template.HTML {
	var times []float64
	s, nameWidth, items := sheet{y: plotTop}, 0.0, 0
	for _, t := range g.Tracks {
		nameWidth = max(nameWidth, textWidth(shorten(t.Name, trackNameRoom)))
		times, items = t.appendExtent(times), items+len(t.Spans)+len(t.Stops)
		if len(t.Capacity) == 0 {
			s.peak = max(s.peak, highest(t.Load))
		}
	}
	s.x, s.detailed = Axis{Integer: true}.fit(times, nameWidth+12, ganttWidth-2*rightPad), items <= mostDetailed
	for _, t := range g.Tracks {
		s.track(t)
	}
	c := &s.behind
	for _, t := range s.x.ticks {
		c.rule(s.x.at(t), plotTop, s.x.at(t), s.y, 0.12)
		c.text(s.x.at(t), s.y+17, "middle", s.x.label(t))
	}
	c.rule(s.x.from, s.y, s.x.to, s.y, 0.6)
	c.body.WriteString(s.body.String())
	return c.svg(g.Title, ganttWidth, c.key(s.key, s.x.from, s.y+24))
}

func (t Track) appendExtent(times []float64) []float64 {
	for _, s := range t.Spans {
		times = append(times, s.Start, s.End)
	}
	for _, s := range t.Stops {
		times = append(times, s.At)
	}
	if len(t.Load) > 0 {
		times = append(times, t.Load[0].From, t.Load[len(t.Load)-1].From)
	}
	return times
}

func (s *sheet) track(t Track) {
	top := s.y
	s.rule(s.x.from, top, s.x.to, top, 0.12)
	s.y += trackGap / 2
	s.name(s.x.from-8, s.y+14, "end", t.Name, trackNameRoom)
	most := len(t.Spans)
	if len(t.Load) > 0 {
		most = mostLanes
	}
	stack := lanes(t.Spans, most)
	for _, lane := range stack {
		s.lane(lane)
	}
	if len(t.Stops) > 0 {
		s.stops(t.Stops, colorOr(t.Color, 0))
	}
	if len(t.Load) > 0 && (len(t.Capacity) > 0 || len(stack) == 0) {
		s.profile(t.Load, t.Capacity, colorOr(t.Color, 0))
	}
	s.y = max(s.y, top+trackGap/2+laneHeight) + trackGap/2
	s.behind.fill(s.explained(asBreak, s.boxes(t.Breaks, top, s.y-top)), "currentColor", asBreak)
}

// boxes returns the outline of sorted periods, as far as they lie on the axis. It joins those
// that the eye cannot tell apart.
func (s *sheet) boxes(periods []Period, top, height float64) (path []byte) {
	const leastGap, leastWidth = 0.5, 0.5
	var joined []Period // in pixels
	for _, p := range periods {
		from, to := max(s.x.at(p.Start), s.x.from), min(s.x.at(p.End), s.x.to)
		switch last := len(joined) - 1; {
		case to <= s.x.from || from >= s.x.to:
		case last >= 0 && from < joined[last].End+leastGap:
			joined[last].End = max(joined[last].End, to)
		default:
			joined = append(joined, Period{from, max(to, from+leastWidth)})
		}
	}
	for _, p := range joined {
		path = fmt.Appendf(path, "M%.1f %gH%.1fv%gH%.1[1]fz", p.Start, top, p.End, height)
	}
	return path
}

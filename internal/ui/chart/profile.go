package chart

import (
	"fmt"
	"math"
	"strconv"
)

// Level is the value of a step function, from a point of the axis up to the next level.
type Level struct{ From, Value float64 }

// The heights of a load: under a capacity, and on its own.
const profileHeight, loadHeight = 40.0, 20.0

func highest(levels []Level) (peak float64) {
	for _, l := range levels {
		peak = max(peak, math.Abs(l.Value))
	}
	return peak
}

// profile draws a load as an area and a capacity as a line, with the greatest value at the right.
func (s *sheet) profile(load, capacity []Level, color string) {
	peak := max(highest(load), highest(capacity))
	full, height := s.peak, loadHeight
	if len(capacity) > 0 {
		full, height = peak, profileHeight
		s.y += trackGap / 2
	}
	floor := s.y + height
	y := func(value float64) float64 { return floor - height*math.Abs(value)/max(full, 1) }
	area := fmt.Appendf(nil, "M%.1f %g", s.x.at(load[0].From), floor)
	s.fill(fmt.Appendf(s.appendSteps(area, load, y), "V%gz", floor), color, asWork)
	if len(capacity) > 0 {
		line := fmt.Appendf(nil, "M%.1f %.1f", s.x.from, y(capacity[0].Value))
		line = fmt.Appendf(s.appendSteps(line, capacity[1:], y), "H%.1f", s.x.to)
		s.printf(`<path d="%s" fill="none" stroke="currentColor" stroke-width="1.5" opacity="%g"/>`, s.explained(asCapacity, line), asCapacity.look().opacity)
	}
	s.name(s.x.to+4, s.y+10, "start", strconv.FormatFloat(peak, 'f', -1, 64), 5)
	s.y = floor
}

// appendSteps gives the levels that fall within a pixel the greatest of their values.
func (s *sheet) appendSteps(path []byte, levels []Level, y func(value float64) float64) []byte {
	for k := 0; k < len(levels) && s.x.at(levels[k].From) <= s.x.to; {
		for k+1 < len(levels) && s.x.at(levels[k+1].From) <= s.x.from {
			k++ // it is over before the axis begins
		}
		x, top := max(s.x.at(levels[k].From), s.x.from), y(levels[k].Value)
		for k++; k < len(levels) && s.x.at(levels[k].From) < x+1; k++ {
			top = min(top, y(levels[k].Value))
		}
		path = fmt.Appendf(path, "H%.1fV%.1f", x, top)
		if last := y(levels[k-1].Value); last != top {
			path = fmt.Appendf(path, "h1V%.1f", last)
		}
	}
	return path
}

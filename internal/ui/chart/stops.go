package chart

import (
	"fmt"
	"math"
)

// Stop is a named point on a track.
type Stop struct {
	Name string
	Note string // shown with the name under the pointer
	At   float64
}

// stops draws a line through them, and the names that there is room for.
func (s *sheet) stops(stops []Stop, color string) {
	const above = 16.0 // the room for the names
	if s.detailed {
		s.y += above / 2
	}
	y, named, dotted := s.y+laneHeight/2, s.x.from-2*letterWidth, math.Inf(-1)
	s.printf(`<path d="M%.1f %gH%.1f" stroke="%s" stroke-width="2" opacity="0.5"/>`, s.x.at(stops[0].At), y, s.x.at(stops[len(stops)-1].At), color)
	var dots []byte
	for _, stop := range stops {
		x := s.x.at(stop.At)
		switch {
		case s.detailed:
			s.dot(x, y, 3.5, color, stop.Name+stop.Note)
		case math.Abs(x-dotted) >= 2:
			dots, dotted = fmt.Appendf(dots, "M%.0f %gv8", x, y-4), x
		}
		if s.detailed && math.Abs(x-named) >= max(textWidth(stop.Name), 3*letterWidth) {
			s.printf(`<text x="%.1f" y="%g" text-anchor="middle" font-size="10">%s</text>`, x, y-above/2+1, escape(stop.Name))
			named = x
		}
	}
	if len(dots) > 0 {
		s.printf(`<path d="%s" stroke="%s"/>`, dots, color)
	}
	s.y += laneHeight - above/4
}

func (c *canvas) dot(x, y, radius float64, color, label string) {
	c.printf(`<circle cx="%.1f" cy="%.1f" r="%g" fill="%s"><title>%s</title></circle>`, x, y, radius, color, escape(label))
}

package chart

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Span is one bar of a Gantt chart.
type Span struct {
	Name       string
	Note       string // shown with the name under the pointer
	Start, End float64
	Color      string   // a CSS colour; by default, Color(0)
	Pauses     []Period // sorted, and within it
	Setup      bool     // it prepares for another, and is drawn thin and without its name
}

// lanes puts each span in the first lane that is free at its start. It returns none if that takes too many.
func lanes(spans []Span, most int) (stack [][]Span) {
	byStart := func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }
	for _, s := range slices.SortedStableFunc(slices.Values(spans), byStart) {
		free := slices.IndexFunc(stack, func(lane []Span) bool { return lane[len(lane)-1].End <= s.Start })
		if free < 0 {
			free, stack = len(stack), append(stack, nil)
		}
		if len(stack) > most {
			return nil
		}
		stack[free] = append(stack[free], s)
	}
	return stack
}

// ink is the spans that one path can draw.
type ink struct {
	color string
	as    symbol
}

// lane draws each span on its own, or else all of one ink together.
func (s *sheet) lane(spans []Span) {
	parts, drawn := map[ink][]Period{}, s.x.from
	for _, span := range spans {
		if !s.detailed {
			// One that ends within a pixel of the last only takes the place of its neighbours.
			if end := s.x.at(span.End); end >= drawn+1 {
				drawn = end
				span.addTo(parts, s.x)
			}
			continue
		}
		s.printf(`<g class="span"><title>%s</title>`, escape(span.Name+span.Note))
		longest := span.addTo(parts, s.x)
		s.paint(parts)
		from, to := s.x.at(longest.Start), s.x.at(longest.End)
		if label := fitting(span.Name, to-from); label != "" && !span.Setup {
			s.text((from+to)/2, s.y+14, "middle", label)
		}
		s.printf(`</g>`)
	}
	s.paint(parts)
	s.y += laneHeight
}

// addTo splits a span at its pauses, and returns the longest of the other parts.
func (s Span) addTo(parts map[ink][]Period, x scale) (longest Period) {
	work, pause := ink{colorOr(s.Color, 0), asWork}, ink{colorOr(s.Color, 0), asPause}
	if s.Setup {
		work = ink{"currentColor", asSetup}
	}
	// A wide span ends a pixel early, to part it from the next.
	gap := min((s.End-s.Start)/8, (s.End-s.Start)/max(x.at(s.End)-x.at(s.Start), 1))
	from := s.Start
	for _, next := range append(slices.Clip(s.Pauses), Period{s.End - gap, s.End - gap}) {
		parts[work] = append(parts[work], Period{from, next.Start})
		if next.Start-from > longest.End-longest.Start {
			longest = Period{from, next.Start}
		}
		from = next.End
	}
	if len(s.Pauses) > 0 {
		parts[pause] = append(parts[pause], s.Pauses...)
	}
	return longest
}

// paint draws the parts, and forgets them.
func (s *sheet) paint(parts map[ink][]Period) {
	inOrder := func(a, b ink) int { return cmp.Or(cmp.Compare(a.color, b.color), cmp.Compare(a.as, b.as)) }
	for _, k := range slices.SortedFunc(maps.Keys(parts), inOrder) {
		inset := k.as.look().inset
		s.fill(s.explained(k.as, s.boxes(parts[k], s.y+inset, laneHeight-2*inset)), k.color, k.as)
	}
	clear(parts)
}

// fitting returns the name or, failing that, its subscripts, if either fits the width.
func fitting(name string, width float64) string {
	if textWidth(name) <= width {
		return name
	}
	_, subscripts, _ := strings.Cut(name, "[")
	subscripts = strings.NewReplacer("][", ",", "]", "").Replace(subscripts)
	if textWidth(subscripts) <= width {
		return subscripts
	}
	return ""
}

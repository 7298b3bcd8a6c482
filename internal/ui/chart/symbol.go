package chart

import (
	"fmt"
	"slices"
)

// symbol is a kind of shape on a Gantt chart.
type symbol int

const (
	asWork symbol = iota
	asPause
	asSetup
	asBreak
	asCapacity
)

// look is how a symbol is drawn. Its inset is from the top and the bottom of a lane.
type look struct {
	name           string
	opacity, inset float64
}

func (as symbol) look() look {
	return [...]look{{"", 0.55, 1}, {"pause", 0.55, 8.5}, {"set-up", 0.6, 6}, {"break", 0.14, 0}, {"capacity", 0.8, 9.25}}[as]
}

func (c *canvas) fill(path []byte, color string, as symbol) {
	if len(path) > 0 {
		c.printf(`<path d="%s" fill="%s" fill-opacity="%g"/>`, path, color, as.look().opacity)
	}
}

// explained puts a symbol in the key if its path, which it returns, is not empty.
func (s *sheet) explained(as symbol, path []byte) []byte {
	if len(path) > 0 && as != asWork && !slices.Contains(s.key, as) {
		s.key = append(s.key, as)
	}
	return path
}

// key draws the symbols in a line, and returns where it ends below.
func (c *canvas) key(symbols []symbol, x, top float64) (bottom float64) {
	const swatch = 18.0
	bottom = top
	for _, as := range slices.Sorted(slices.Values(symbols)) {
		l, color := as.look(), "currentColor"
		if as == asPause {
			color = Color(0)
		}
		c.fill(fmt.Appendf(nil, "M%.1f %gh%gv%gh-%[3]gz", x, top+l.inset, swatch, laneHeight-2*l.inset), color, as)
		c.text(x+swatch+6, top+14, "start", l.name)
		x, bottom = x+swatch+textWidth(l.name)+24, top+laneHeight+4
	}
	return bottom
}

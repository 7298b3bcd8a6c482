package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// diagram is the parsed text of <transitions>.
type diagram struct {
	automaton *ir.Automaton // without the wide transitions
	wide      []wideTransition
	states    map[string]int32
	labels    sorts
	ends      string // the text of <start> and <final> that automaton has

	// The last member's automaton with the wide transitions spelt out, and over which values.
	spelt    *ir.Automaton
	alphabet ir.Domain
}

// wideTransition reads any value of a set, which may be all but infinite.
type wideTransition struct {
	from, to int32
	values   ir.Domain
}

func (d *diagram) state(name []byte) int32 {
	s, known := d.states[string(name)]
	if !known {
		s = int32(len(d.states))
		d.states[string(name)] = s
	}
	return s
}

// regular lowers <regular> and <mdd>.
func (r *reader) regular(n *node) ir.Body {
	list, transitions := r.list(r.child(n, "list")), r.child(n, "transitions")
	d := transitions.parsed.diagram
	if d == nil {
		d = r.parseTransitions(transitions)
		transitions.parsed.diagram = d
		if n.name == "mdd" {
			r.findEnds(d)
		}
	}
	if n.name == "regular" {
		r.readEnds(n, d)
	}
	r.checkUnmixed(r.sortsOf(list) | d.labels)
	if len(d.wide) == 0 {
		return &constraint.Regular[*ir.Expr]{List: list, Automaton: d.automaton}
	}
	return &constraint.Regular[*ir.Expr]{List: list, Automaton: r.spellTransitions(d, r.reach(list))}
}

// spellTransitions returns the automaton with a transition for each value of the
// alphabet that a wide one reads.
func (r *reader) spellTransitions(d *diagram, alphabet ir.Domain) *ir.Automaton {
	if d.spelt != nil && slices.Equal(d.alphabet, alphabet) {
		return d.spelt
	}
	a := *d.automaton
	r.spend(2 * len(a.Transitions))
	a.Transitions = slices.Clone(a.Transitions)
	for _, t := range d.wide {
		r.visit(len(alphabet) + len(t.values))
		for v := range t.values.Intersect(alphabet).Values() {
			r.spend(exprWords)
			a.Transitions = append(a.Transitions, ir.Transition{From: t.from, To: t.to, Value: v})
		}
	}
	d.spelt, d.alphabet = &a, alphabet
	return &a
}

func (r *reader) parseTransitions(n *node) *diagram {
	a := &ir.Automaton{}
	d := &diagram{automaton: a, states: map[string]int32{}}
	for c := r.cursorOn(n); c.more(); {
		r.spend(2)
		c.expect('(')
		from := d.state(c.word())
		c.expect(',')
		values, of := r.valueSet(&c)
		d.labels |= of
		c.expect(',')
		to := d.state(c.word())
		c.expect(')')
		if values.Size() == 1 {
			a.Transitions = append(a.Transitions, ir.Transition{From: from, To: to, Value: values.Min()})
		} else {
			d.wide = append(d.wide, wideTransition{from, to, values})
		}
	}
	a.States = len(d.states)
	return d
}

// readEnds gives the diagram an automaton with the start and final states of n.
// Members of a group that differ in those still share the transitions.
func (r *reader) readEnds(n *node, d *diagram) {
	ends := string(r.child(n, "start").text) + "," + string(r.child(n, "final").text)
	if ends == d.ends {
		return
	}
	states := func(name string) (found []int32) {
		for c := r.cursorOn(r.child(n, name)); c.more(); c.endItem() {
			if c.peek() == '%' {
				c.expected("a state")
			}
			found = append(found, d.state(c.word()))
		}
		return found
	}
	start := states("start")
	if len(start) != 1 {
		r.fail("regular takes one start state, not %d", len(start))
	}
	finals := states("final")
	d.automaton = &ir.Automaton{States: len(d.states), Start: start[0], Finals: finals, Transitions: d.automaton.Transitions}
	d.ends, d.spelt = ends, nil
}

// findEnds finds the root and the terminal of a decision diagram.
func (r *reader) findEnds(d *diagram) {
	a := d.automaton
	entered, left := make([]bool, len(d.states)), make([]bool, len(d.states))
	for _, t := range a.Transitions {
		left[t.From], entered[t.To] = true, true
	}
	for _, t := range d.wide {
		left[t.from], entered[t.to] = true, true
	}
	roots := 0
	for s := range int32(len(d.states)) {
		if !entered[s] {
			a.Start, roots = s, roots+1
		}
		if !left[s] {
			a.Finals = append(a.Finals, s)
		}
	}
	if roots != 1 || len(a.Finals) == 0 {
		r.fail("mdd needs one root and a terminal, but has %d roots and %d terminals", roots, len(a.Finals))
	}
}

package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const optionPasses, optionWork = 4000, 1 << 23

// attribute is a lookup on a variable that picks from a catalogue, and the ways in
// which its result can always move.
type attribute struct {
	*flat.Lookup
	mayRise, mayFall bool
}

// dominatedOptions takes a variable that only selects entries of constant lists, and
// removes each value whose entries another value matches or betters in every list: the
// dearer machine that can do no more. It keeps an optimal solution.
func dominatedOptions(p *edit.Editor) {
	if !slices.ContainsFunc(p.Globals, func(g flat.Global) bool { _, is := g.Body.(*flat.Lookup); return is }) {
		return
	}
	s, inGlobals := findLocks(p), p.FindUses(&flat.Model{Globals: p.Globals})
	work := p.Allowance(optionPasses, optionWork)
	for i := 0; i < len(p.Domains) && work > 0; i++ {
		if attributes := attributesOf(p, flat.Var(i), s, inGlobals); attributes != nil {
			work -= keepBestOptions(p, flat.Var(i), attributes, work)
		}
	}
}

// attributesOf returns the lookups on x, or nil if anything else minds its value.
func attributesOf(p *edit.Editor, x flat.Var, s *locks, inGlobals edit.Uses) []attribute {
	items := inGlobals.Of(x)
	if len(items) == 0 || int(s.rise[x]) != len(items) || int(s.fall[x]) != len(items) || !p.Narrow(x) || x == p.Cost {
		return nil
	}
	var attributes []attribute
	for _, in := range items {
		b, isLookup := p.Globals[in.Index].Body.(*flat.Lookup)
		if !isLookup || b.Result == x {
			return nil
		}
		a := attribute{Lookup: b}
		a.mayRise, a.mayFall = freedom(p, b.Result, s, inGlobals)
		attributes = append(attributes, a)
	}
	return attributes
}

// freedom returns whether the result of one lookup can always rise, and fall. An element
// that has it as an entry is no obstacle if its own result can follow.
func freedom(p *edit.Editor, y flat.Var, s *locks, inGlobals edit.Uses) (mayRise, mayFall bool) {
	rise, fall := s.rise[y]-1, s.fall[y]-1
	for _, in := range inGlobals.Of(y) {
		b, isElement := p.Globals[in.Index].Body.(*flat.Element)
		if !isElement || b.Index.Var == y || b.Result == y || len(p.Domains[b.Result]) > 1 {
			continue
		}
		if s.rise[b.Result] == 1 && p.Max(b.Result) >= p.Max(y) {
			rise--
		}
		if s.fall[b.Result] == 1 && p.Min(b.Result) <= p.Min(y) {
			fall--
		}
	}
	return rise == 0, fall == 0
}

// keepBestOptions restricts x, and returns the work that it took. Past most, it keeps the rest.
func keepBestOptions(p *edit.Editor, x flat.Var, attributes []attribute, most int) (work int) {
	serves := func(other, v int64) bool {
		work += len(attributes)
		return !slices.ContainsFunc(attributes, func(a attribute) bool {
			from, to := a.Values[v+a.Index.Offset], a.Values[other+a.Index.Offset]
			return to > from && !a.mayRise || to < from && !a.mayFall
		})
	}
	var kept []int64
	for v := range p.Domains[x].Values() {
		work += len(attributes)
		switch {
		case !possibleOption(p, v, attributes):
		case work > most:
			kept = append(kept, v)
		case !slices.ContainsFunc(kept, func(other int64) bool { return serves(other, v) }):
			kept = append(slices.DeleteFunc(kept, func(other int64) bool { return serves(v, other) }), v)
		}
	}
	p.Restrict(x, ir.DomainOf(kept...))
	return work
}

func possibleOption(p *edit.Editor, v int64, attributes []attribute) bool {
	return !slices.ContainsFunc(attributes, func(a attribute) bool {
		i := v + a.Index.Offset
		return i < 0 || i >= int64(len(a.Values)) || !p.Domains[a.Result].Contains(a.Values[i])
	})
}

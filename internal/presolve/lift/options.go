package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// setting is the value that a clause gives a variable under an option.
type setting struct {
	x      flat.Var
	value  int64
	clause int
}

// settings has them by the side of a Boolean.
type settings struct {
	*edit.Editor
	start   []int32
	list    []setting
	dropped []bool     // by clause
	starts  []flat.Var // as sums they would vanish from their precedences
	work    int
}

// sumOptions finds a variable to which each of some options gives a value, where exactly one
// is taken, as a mode does to a length. It puts a weighted sum in the place of those clauses.
func sumOptions(p *edit.Editor) {
	const passes = 4
	s := &settings{Editor: p, dropped: make([]bool, len(p.Clauses)), work: passes * p.PassWork}
	s.starts = structure.Starts(structure.Of(p.Model).Resources())
	s.start, s.list = collect.Group(2*len(p.Domains), s.each)
	for i := range len(p.Rows) {
		if r := &p.Rows[i]; p.ExactlyOne(r) {
			s.sum(collect.Map(r.Terms, func(t flat.Term) flat.Lit { return flat.GE(t.Var, 1) }))
		}
	}
	for x := range flat.Var(len(s.start) / 2) {
		if len(s.under(flat.GE(x, 1))) > 0 && len(s.under(flat.LE(x, 0))) > 0 {
			s.sum([]flat.Lit{flat.LE(x, 0), flat.GE(x, 1)})
		}
	}
	p.DropClauses(s.dropped)
}

func (s *settings) each(add func(int32, setting)) {
	for i, c := range s.Clauses {
		for k := 0; len(c.Lits) == 2 && k < 2; k++ {
			option, then := s.Normal(c.Lits[k].Not()), c.Lits[1-k]
			_, isStart := slices.BinarySearch(s.starts, then.Var)
			if !s.Boolean(option.Var) || then.Var == option.Var || isStart {
				continue
			}
			if v, isOne := onlyValue(s.Editor, then); isOne {
				add(side(option), setting{then.Var, v, i})
			}
		}
	}
}

func (s *settings) under(option flat.Lit) []setting {
	return s.list[s.start[side(option)]:s.start[side(option)+1]]
}

func (s *settings) sum(options []flat.Lit) {
	if s.work <= 0 {
		return
	}
	byVar := map[flat.Var][]setting{}
	for k := 0; k < len(options) && s.work > 0; k++ {
		s.work -= len(s.under(options[k]))
		for _, own := range s.under(options[k]) {
			if len(byVar[own.x]) == k && !s.dropped[own.clause] {
				byVar[own.x] = append(byVar[own.x], own)
			}
		}
	}
	for _, first := range s.under(options[0]) {
		own := byVar[first.x]
		isHeavy := func(t setting) bool { return edit.Abs(t.value) > edit.HeavySize/int64(4*len(options)) }
		if len(own) < len(options) || own[0] != first || slices.ContainsFunc(own, isHeavy) {
			continue
		}
		values := collect.Map(own, func(t setting) int64 { return t.value })
		row := flat.Row{Terms: []flat.Term{{Coef: 1, Var: first.x}}, Relation: flat.Equal, Constant: first.value, Origin: s.Clauses[first.clause].Origin}
		for k, option := range options { // only the first may be a negation, and it has no weight
			row.Terms, s.dropped[own[k].clause] = append(row.Terms, flat.Term{Coef: first.value - values[k], Var: option.Var}), true
		}
		row.Terms = flat.MergeTerms(row.Terms)
		s.Restrict(first.x, ir.DomainOf(values...))
		s.Rows = append(s.Rows, row)
	}
}

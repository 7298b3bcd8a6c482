package lift

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// selection is the items that say what a result is for one value of an index.
type selection struct {
	index, result flat.Var
	cases         map[int64]selected
}

// selected is a variable that the result equals or, if that is NoVar, a constant.
type selected struct {
	from     flat.Item
	entry    flat.Var
	constant int64
}

// Elements replaces "index = k implies result = entry k", where it is written
// for every value of the index, by one element constraint. It keeps every solution.
func Elements(p *edit.Editor) {
	const mostCases = 1 << 18
	var found []*selection
	byPair, room := map[[2]flat.Var]*selection{}, mostCases
	note := func(when flat.Lit, result flat.Var, c selected) {
		when, isValue := p.AsValue(when)
		if !isValue || when.Op != flat.OpEQ || when.Var == result || room == 0 {
			return
		}
		room--
		s := byPair[[2]flat.Var{when.Var, result}]
		if s == nil {
			s = &selection{when.Var, result, map[int64]selected{}}
			byPair[[2]flat.Var{when.Var, result}], found = s, append(found, s)
		}
		s.cases[when.Value] = c
	}
	for i := range p.Rows {
		if r := &p.Rows[i]; r.Relation == flat.Equal && !edit.Always(r) && edit.ComparesTwo(r) {
			a, b := r.Terms[0].Var, r.Terms[1].Var
			note(r.When, a, selected{from: flat.Item{Index: int32(i), Kind: flat.InRow}, entry: b})
			note(r.When, b, selected{from: flat.Item{Index: int32(i), Kind: flat.InRow}, entry: a})
		}
	}
	for i, c := range p.Clauses {
		for k := 0; k < 2 && len(c.Lits) == 2; k++ {
			if then, isValue := p.AsValue(c.Lits[k]); isValue && then.Op == flat.OpEQ {
				note(c.Lits[1-k].Not(), then.Var, selected{from: flat.Item{Index: int32(i), Kind: flat.InClause}, entry: flat.NoVar, constant: then.Value})
			}
		}
	}
	dropped := [...][]bool{flat.InRow: make([]bool, len(p.Rows)), flat.InClause: make([]bool, len(p.Clauses))}
	for _, s := range found {
		if postSelection(p, s) {
			for _, c := range s.cases {
				dropped[c.from.Kind][c.from.Index] = true
			}
		}
	}
	p.DropRows(dropped[flat.InRow])
	p.DropClauses(dropped[flat.InClause])
}

// postSelection posts the element, if every value of the index has its case.
func postSelection(p *edit.Editor, s *selection) bool {
	const sparsest = 4 // places in the list, for each case
	d := p.Domains[s.index]
	if int64(len(s.cases)) != d.Size() || d.Max()-d.Min() >= sparsest*d.Size() {
		return false
	}
	index := flat.Shifted{Var: s.index, Offset: -d.Min()}
	cases, constant := make([]selected, d.Max()-d.Min()+1), true
	for k := range cases {
		c, exists := s.cases[d.Min()+int64(k)]
		if !exists {
			c = cases[0]
		}
		cases[k], constant = c, constant && c.entry == flat.NoVar
	}
	if constant {
		lookup := &flat.Lookup{Index: index, Result: s.result}
		for _, c := range cases {
			lookup.Values = append(lookup.Values, c.constant)
		}
		p.AddGlobal(origin(p, cases[0].from), lookup)
		return true
	}
	element := &flat.Element{Index: index, Result: s.result}
	for _, c := range cases {
		if c.entry == flat.NoVar {
			c.entry = p.NewVar(ir.Range(c.constant, c.constant))
		}
		element.List = append(element.List, c.entry)
	}
	p.AddGlobal(origin(p, cases[0].from), element)
	return true
}

// origin takes a row or a clause.
func origin(p *edit.Editor, in flat.Item) flat.Origin {
	if in.Kind == flat.InRow {
		return p.Rows[in.Index].Origin
	}
	return p.Clauses[in.Index].Origin
}

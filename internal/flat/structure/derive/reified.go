package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// sideKey names the items of one constraint that have the same variables.
type sideKey struct {
	scope  uint64
	origin flat.Origin
}

// reifications returns the rules of the Booleans that stand for the truth of a test.
func (d *deriver) reifications() (rules []*rule) {
	digests := make([]uint64, d.Number(flat.Item{Kind: flat.InAtMostOne}))
	for number := range digests {
		for _, x := range d.Scope(int32(number)) {
			digests[number] += flat.Mix(flat.Mix(1, uint64(x)), 0)
		}
	}
	for x := range flat.Var(len(d.states)) {
		if d.states[x] != unknown || d.ruled[x] || d.span(x) != 1 || d.model.Primary[x] {
			continue
		}
		r, isSure := d.twoSided(x, digests)
		if !isSure {
			r = d.gate(x, r)
		}
		if r != nil {
			rules, d.ruled[x] = append(rules, r), true
		}
	}
	return rules
}

// twoSided finds items on the same variables, of which some force x up and others down. It
// is sure of them if they are a row and its negation.
func (d *deriver) twoSided(x flat.Var, digests []uint64) (r *rule, isSure bool) {
	var keys []sideKey
	sides := map[sideKey][2][]flat.Item{}
	for _, use := range d.uses(x) {
		row := d.row(use.item)
		if int(use.item) >= len(digests) || use.locks&opaque != 0 || row != nil && row.When.Var != x {
			continue
		}
		key := sideKey{digests[use.item], d.Origin(d.Item(use.item))}
		own, seen := sides[key]
		if !seen {
			keys = append(keys, key)
		}
		own[use.locks/fall] = append(own[use.locks/fall], d.Item(use.item))
		sides[key] = own
	}
	for _, key := range keys {
		above, below := sides[key][0], sides[key][1]
		if len(above) == 0 || len(below) == 0 {
			continue
		}
		found := d.ruleOver(Definition{Var: x, Rule: Greatest, Items: above})
		if len(above) == 1 && len(below) == 1 && d.negates(above[0], below[0]) {
			found.keeps = append(found.keeps, below[0])
			return found, true
		}
		if r == nil {
			r = found
		}
	}
	return r, false
}

// ruleOver takes items that all have the same variables.
func (d *deriver) ruleOver(def Definition) *rule {
	return &rule{inputs: d.others(def.Items[0], def.Var), results: []Definition{def}, keeps: slices.Clip(def.Items)}
}

// negates reports whether two items are rows that, conditions apart, say the opposite.
func (d *deriver) negates(a, b flat.Item) bool {
	if a.Kind != flat.InRow || b.Kind != flat.InRow {
		return false
	}
	r, s := &d.model.Rows[a.Index], &d.model.Rows[b.Index]
	if r.Relation == flat.AtMost && s.Relation == flat.AtMost {
		return r.Constant+s.Constant == -1 && areOpposite(r, s)
	}
	return r.Relation+s.Relation == flat.Equal+flat.Differs && r.Constant == s.Constant && slices.Equal(r.Terms, s.Terms)
}

// gate finds a clause of x whose other literals each exclude that of x by a binary clause,
// as in x = a and b. Without one, it returns otherwise.
func (d *deriver) gate(x flat.Var, otherwise *rule) *rule {
	type pair struct {
		other flat.Lit
		locks lock
	}
	m, binaries := d.model, map[pair]flat.Item{}
	var clauses []use
	for _, use := range d.uses(x) {
		item := d.Item(use.item)
		if item.Kind != flat.InClause || use.locks&opaque != 0 {
			continue
		}
		clauses = append(clauses, use)
		if lits := m.Clauses[item.Index].Lits; len(lits) == 2 {
			other := lits[slices.IndexFunc(lits, func(l flat.Lit) bool { return l.Var != x })]
			binaries[pair{d.spelling(other), use.locks}] = item
		}
	}
	for _, use := range clauses {
		item := d.Item(use.item)
		var partners []flat.Item
		lacksPartner := func(l flat.Lit) bool {
			partner, found := binaries[pair{d.spelling(l.Not()), use.locks.turned()}]
			if found {
				partners = append(partners, partner)
			}
			return !found && l.Var != x
		}
		if slices.ContainsFunc(m.Clauses[item.Index].Lits, lacksPartner) {
			continue
		}
		def := Definition{Var: x, Rule: Greatest, Items: []flat.Item{item}}
		if use.locks == fall {
			def.Rule = Least
		}
		r := d.ruleOver(def)
		r.keeps = append(r.keeps, partners...)
		return r
	}
	return otherwise
}

// spelling is the same for all forms of a literal.
func (d *deriver) spelling(l flat.Lit) flat.Lit {
	if d.model.Entails(l) || d.model.Entails(l.Not()) {
		return l
	}
	return d.model.BoundForm(l)
}

// dropExclusions sets aside each clause "not a or not b" where a and b are the conditions of
// rows that cannot both hold. It says nothing more, and would tie each to the other.
func (d *deriver) dropExclusions() {
	const mostCompared = 4
	m, rowsOf := d.model, map[flat.Lit][]*flat.Row{}
	for i := range m.Rows {
		if r := &m.Rows[i]; r.When != flat.True() && r.Relation == flat.AtMost && len(rowsOf[d.spelling(r.When)]) < mostCompared {
			rowsOf[d.spelling(r.When)] = append(rowsOf[d.spelling(r.When)], r)
		}
	}
	for i := 0; i < len(m.Clauses) && len(rowsOf) > 0; i++ {
		lits, item := m.Clauses[i].Lits, flat.Item{Index: int32(i), Kind: flat.InClause}
		excludes := func(r *flat.Row) bool {
			return slices.ContainsFunc(rowsOf[d.spelling(lits[1].Not())], func(s *flat.Row) bool { return r.Constant+s.Constant < 0 && areOpposite(r, s) })
		}
		if len(lits) == 2 && slices.ContainsFunc(rowsOf[d.spelling(lits[0].Not())], excludes) {
			d.keep(item)
			d.passing[d.Number(item)] = true
		}
	}
}

func areOpposite(r, s *flat.Row) bool {
	return slices.EqualFunc(r.Terms, s.Terms, func(t, u flat.Term) bool { return t.Var == u.Var && t.Coef == -u.Coef })
}

package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// valueClass is variables with one domain, whose values are only ever compared for equality.
type valueClass struct {
	domain  ir.Domain
	members []flat.Var
	first   int32 // the node of its least value
}

// classifier finds the variables whose values are mere names.
type classifier struct {
	*edit.Editor
	sets    collect.Partition // of variables that are compared with each other
	ordinal []bool            // by variable: something depends on the size of its value
}

// findValueClasses returns each variable's class, or nil. It also returns the maximum
// that is the cost, if that is over one whole class: using the least of interchangeable
// values never raises it, so it does not count against their symmetry.
func findValueClasses(p *edit.Editor) ([]*valueClass, *flat.Maximum) {
	c := &classifier{p, collect.NewPartition(len(p.Domains)), make([]bool, len(p.Domains))}
	top := minimisedMaximum(p)
	c.readItems(top)
	count := make([]int, len(p.Domains))
	for i, d := range p.Domains {
		x, root := flat.Var(i), c.sets.Find(int32(i))
		unsuited := x == p.Cost || d.Size() < 3 || d.Size() > mostClassValues || !p.Narrow(x) || !slices.Equal(d, p.Domains[root])
		c.ordinal[root] = c.ordinal[root] || c.ordinal[x] || unsuited
		count[root]++
	}
	topRoot := int32(-1)
	if top != nil {
		topRoot = c.sets.Find(int32(top.List[0].Var))
		c.ordinal[topRoot] = c.ordinal[topRoot] || count[topRoot] != len(top.List)
		if c.ordinal[topRoot] {
			top = nil
		}
	}
	classes, byDomain := make([]*valueClass, len(p.Domains)), map[string]*valueClass{}
	for x, d := range p.Domains {
		root := c.sets.Find(int32(x))
		if c.ordinal[root] {
			continue
		}
		key := string(flat.AppendDomain(nil, d))
		if root == topRoot {
			key = "" // a class of its own
		}
		if byDomain[key] == nil {
			byDomain[key] = &valueClass{domain: d}
		}
		classes[x] = byDomain[key]
		classes[x].members = append(classes[x].members, flat.Var(x))
	}
	return classes, top
}

// minimisedMaximum returns the maximum of distinct plain variables that is the cost, if
// nothing else holds the cost up.
func minimisedMaximum(p *edit.Editor) *flat.Maximum {
	for _, g := range p.Globals {
		b, ok := g.Body.(*flat.Maximum)
		if !ok || b.Result != (flat.View{Var: p.Cost}) {
			continue
		}
		seen := map[flat.View]bool{}
		for _, v := range b.List {
			seen[flat.View{Var: v.Var}] = v == flat.View{Var: v.Var} && !seen[v]
		}
		plain := len(seen) == len(b.List) && !slices.ContainsFunc(b.List, func(v flat.View) bool { return !seen[v] })
		free := len(p.Domains[p.Cost]) == 1 && p.Min(p.Cost) <= p.Min(b.List[0].Var) && findLocks(p).fall[p.Cost] == 1
		if plain && free {
			return b
		}
		break
	}
	return nil
}

func (c *classifier) compare(vars ...flat.Var) {
	for _, x := range vars {
		c.sets.Join(int32(vars[0]), int32(x))
	}
}

func (c *classifier) readLiteral(l *flat.Lit) {
	if _, isValue := c.AsValue(*l); !isValue {
		c.ordinal[l.Var] = true
	}
}

func (c *classifier) readItems(top *flat.Maximum) {
	c.EachLiteral(c.readLiteral)
	for i := range c.Indicators {
		c.readLiteral(&c.Indicators[i].Lit)
	}
	for i := range c.Rows {
		r := &c.Rows[i]
		if r.Relation != flat.AtMost && edit.ComparesTwo(r) {
			c.compare(r.Terms[0].Var, r.Terms[1].Var)
			continue
		}
		for _, t := range r.Terms {
			c.ordinal[t.Var] = true
		}
	}
	for _, g := range c.Globals {
		names, sizes := c.namesIn(g.Body, top)
		c.compare(names...)
		for _, x := range sizes {
			c.ordinal[x] = true
		}
	}
}

// namesIn splits the operands of a global into those whose values it treats alike, and the others.
func (c *classifier) namesIn(body flat.Body, top *flat.Maximum) (names, sizes []flat.Var) {
	var all []flat.Var
	body.EachOperand(func(x *flat.Var) { all = append(all, *x) })
	switch b := body.(type) {
	case *flat.Maximum:
		if b == top {
			return all[1:], all[:1]
		}
	case *flat.NotAllEqual:
		return all, nil
	case *flat.AllDifferent:
		if len(b.Except) == 0 && !slices.ContainsFunc(b.List, func(x flat.Shifted) bool { return x.Offset != 0 }) {
			return all, nil
		}
	case *flat.NValues:
		if len(b.Except) == 0 {
			return b.List, []flat.Var{b.Result}
		}
	}
	tally, is := constraint.AsTally[flat.Var](body)
	if is && len(tally.Items) > 0 && slices.Equal(c.Domains[tally.Items[0]], ir.Range(tally.First, tally.First+int64(len(tally.Totals))-1)) {
		return tally.Items, tally.Totals
	}
	return nil, all
}

package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// defineArcs makes each Boolean a test of the successors, and each count of a vertex's arcs one of the lists.
func (r *routing) defineArcs() {
	c, depot := r.circuit, len(r.optional)
	nodes := int64(len(c.next))
	codes := slices.Clone(c.next[:depot]) // a successor together with its list
	for visit := 0; len(r.layers) > 1 && visit < depot; visit++ {
		codes[visit] = c.NewVar(ir.Range(-nodes, nodes*int64(len(r.layers))))
		terms := []flat.Term{{Coef: 1, Var: c.next[visit]}, {Coef: nodes, Var: c.list[visit]}, {Coef: -1, Var: codes[visit]}}
		c.Rows = append(c.Rows, flat.Row{Terms: flat.MergeTerms(terms), Relation: flat.Equal, Origin: flat.NoOrigin})
	}
	offered := make([][]int64, depot)
	for k, l := range r.layers {
		starts := c.next[depot:]
		if len(r.layers) > 1 {
			starts = starts[k : k+1]
		}
		for _, x := range l.vars {
			from, to := r.place(l.arcs[x].from), r.place(l.arcs[x].to)
			switch {
			case from == depot:
				c.indicateAny(x, starts, int64(to))
			case to == depot && len(r.layers) == 1:
				c.indicate(x, flat.GE(c.next[from], int64(depot)))
			default:
				if to == depot {
					to = c.end(k)
				}
				c.indicate(x, flat.EQ(codes[from], int64(to)+nodes*int64(k)))
				offered[from] = append(offered[from], int64(to)+nodes*int64(k))
			}
		}
		for i := 0; len(r.layers) > 1 && i < len(starts); i++ {
			r.restrictStart(l, starts[i])
		}
	}
	for visit := 0; len(r.layers) > 1 && visit < depot; visit++ {
		c.Restrict(codes[visit], ir.DomainOf(append(offered[visit], int64(visit)-nodes)...))
	}
	r.eachCount(r.defineCount)
}

// restrictStart leaves a vehicle the first visits that its own layer has.
func (r *routing) restrictStart(l *layer, start flat.Var) {
	heads := []ir.Interval{{Lo: int64(len(r.optional)), Hi: int64(len(r.circuit.next))}}
	for _, x := range l.vars {
		if l.arcs[x].from == noNode {
			heads = append(heads, ir.Point(int64(r.place(l.arcs[x].to))))
		}
	}
	r.circuit.Restrict(start, ir.Union(heads...))
}

// defineCount reads an equation that makes one Boolean the count of a socket's arcs, or 1 less that.
func (r *routing) defineCount(t *tally, counted []socket) {
	c, row, s := r.circuit, &r.circuit.Rows[t.row], counted[0]
	rest := slices.DeleteFunc(slices.Clone(row.Terms), r.isArc)
	if s.vertex == noNode && len(r.vehicles) > len(r.layers) {
		r.countVehicles(t)
		return
	}
	if len(rest) != 1 || !row.IsEquation() || !rest[0].Unit() || !c.Boolean(rest[0].Var) || t.within != (ir.Interval{Hi: 1}) || len(row.Terms) != len(t.terms)+1 {
		return
	}
	var taken flat.Lit
	switch {
	case r.isInLayer(rest[0].Var) || len(counted) > 1:
		return
	case s.vertex == noNode:
		taken = flat.LE(c.next[len(r.optional)+s.layer], int64(len(r.optional))-1)
	case len(r.layers) == 1:
		taken = flat.NE(c.next[r.place(s.vertex)], int64(r.place(s.vertex)))
	default:
		taken = flat.EQ(c.list[r.place(s.vertex)], int64(s.layer))
	}
	if row.Constant != 0 {
		taken = taken.Not()
	}
	c.indicate(rest[0].Var, taken)
}

// countVehicles puts a test of each list in the place of the depot's arcs, so that a cost on their
// number is one of each vehicle.
func (r *routing) countVehicles(t *tally) {
	c, row := r.circuit, &r.circuit.Rows[t.row]
	rest := slices.DeleteFunc(slices.Clone(row.Terms), r.isArc)
	if len(rest) == 0 || len(row.Terms) != len(rest)+len(t.terms) || slices.ContainsFunc(t.terms, func(u flat.Term) bool { return flat.Coefficient(row.Terms, u.Var) == 0 }) {
		return
	}
	if len(rest) == 1 && row.IsEquation() {
		c.Primary[rest[0].Var] = false
	}
	for _, first := range c.next[c.visits:] {
		used := c.NewVar(ir.Range(0, 1))
		c.indicate(used, flat.LE(first, int64(c.visits-1)))
		rest = append(rest, flat.Term{Coef: flat.Coefficient(row.Terms, t.terms[0].Var), Var: used})
	}
	row.Terms = rest
}

// indicateAny makes x the truth of "one of the variables has a value".
func (c *circuit) indicateAny(x flat.Var, vars []flat.Var, value int64) {
	if len(vars) == 1 {
		c.indicate(x, flat.EQ(vars[0], value))
		return
	}
	tests := collect.Map(vars, func(y flat.Var) flat.View {
		test := c.NewVar(c.Domains[x])
		c.indicate(test, flat.EQ(y, value))
		return flat.View{Var: test}
	})
	c.AddGlobal(flat.NoOrigin, &flat.Maximum{Result: flat.View{Var: x}, List: tests})
	c.Primary[x] = false
}

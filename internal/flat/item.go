package flat

// ItemKind is one of the lists of a model.
type ItemKind uint8

// The lists.
const (
	InRow ItemKind = iota
	InClause
	InAtMostOne
	InIndicator
	InGlobal
)

// Item names a constraint by its list and its place there.
type Item struct {
	Index int32
	Kind  ItemKind
}

// EachUse visits every occurrence of a variable, item after item.
func (m *Model) EachUse(visit func(in Item, x Var)) {
	for i := range m.Rows {
		r, in := &m.Rows[i], Item{int32(i), InRow}
		if r.When != True() {
			visit(in, r.When.Var)
		}
		for _, t := range r.Terms {
			visit(in, t.Var)
		}
	}
	for i, c := range m.Clauses {
		for _, l := range c.Lits {
			visit(Item{int32(i), InClause}, l.Var)
		}
	}
	for i, c := range m.AtMostOnes {
		for _, l := range c.Lits {
			visit(Item{int32(i), InAtMostOne}, l.Var)
		}
	}
	for i, ind := range m.Indicators {
		visit(Item{int32(i), InIndicator}, ind.Var)
		visit(Item{int32(i), InIndicator}, ind.Lit.Var)
	}
	in := Item{Kind: InGlobal}
	operand := func(x *Var) { visit(in, *x) }
	for i, g := range m.Globals {
		in.Index = int32(i)
		g.Body.EachOperand(operand)
	}
}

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

// Lengths returns that of each list, by its kind.
func (m *Model) Lengths() [InGlobal + 1]int {
	return [...]int{len(m.Rows), len(m.Clauses), len(m.AtMostOnes), len(m.Indicators), len(m.Globals)}
}

// Take adds an item of another model, with which it then shares its parts.
func (m *Model) Take(from *Model, kind ItemKind, i int) {
	switch kind {
	case InRow:
		m.Rows = append(m.Rows, from.Rows[i])
	case InClause:
		m.Clauses = append(m.Clauses, from.Clauses[i])
	case InAtMostOne:
		m.AtMostOnes = append(m.AtMostOnes, from.AtMostOnes[i])
	case InIndicator:
		m.Indicators = append(m.Indicators, from.Indicators[i])
	case InGlobal:
		m.Globals = append(m.Globals, from.Globals[i])
	}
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

package presolve

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// modelGraph is a model as a hypergraph, whose automorphisms are its symmetries. The
// nodes are the variables, then the values of each class. An item is its label and the
// multiset of its edges.
type modelGraph struct {
	*edit.Editor
	variables int32
	class     []*valueClass // by variable
	values    []classValue
	colours   []int32 // by node: only equal ones may change places
	constants map[int64]flat.Var

	labels []int32 // by item
	starts []int32 // by item, into edges
	edges  []edge
	names  map[string]int32
	tables map[*ir.Tuples]int
	shapes map[*ir.Expr]int
	mutual map[*ir.Tuples]bool
	key    []byte

	mutualCells int // that may still be looked through
}

type classValue struct {
	class *valueClass
	value int64
}

// edge is the part that a variable, and perhaps a value, plays in an item.
type edge struct {
	number          int64 // a coefficient, a bound, a size or a position
	variable, value int32 // nodes; 0 for none
	role            role
}

type role uint8

// The roles. Those of a literal are its operator, added to asCondition or asMember.
const (
	asOperand role = iota
	asResult
	asCondition
	asMember = asCondition + 4
)

func newModelGraph(p *edit.Editor) *modelGraph {
	classes, top := findValueClasses(p)
	g := &modelGraph{
		Editor: p, variables: int32(len(p.Domains)), class: classes, starts: []int32{0}, edges: make([]edge, 0, p.PassWork),
		names: map[string]int32{}, tables: map[*ir.Tuples]int{}, mutual: map[*ir.Tuples]bool{}, constants: map[int64]flat.Var{},
		shapes: map[*ir.Expr]int{}, mutualCells: mostMutualCells,
	}
	g.colourNodes()
	for i := range p.Rows {
		g.addRow(&p.Rows[i])
	}
	for _, c := range p.Clauses {
		g.addLiterals(g.label("clause"), c.Lits)
	}
	for _, c := range p.AtMostOnes {
		g.addLiterals(g.label("atMostOne"), c.Lits)
	}
	for _, ind := range p.Indicators {
		g.touch(asResult, ind.Var, 0)
		g.addLiterals(g.label("indicator"), []flat.Lit{ind.Lit})
	}
	for i, global := range p.Globals {
		if b, isMaximum := global.Body.(*flat.Maximum); !isMaximum || b != top {
			g.close(g.addGlobalEdges(i, global.Body))
		}
		if turned := g.turnedRound(global.Body); turned != nil {
			g.close(g.addGlobalEdges(i, turned))
		}
	}
	return g
}

func (g *modelGraph) nodes() int                 { return len(g.colours) }
func (g *modelGraph) isValue(n int32) bool       { return n >= g.variables }
func (g *modelGraph) valueOf(n int32) classValue { return g.values[n-g.variables] }
func (g *modelGraph) edgesOf(item int) []edge    { return g.edges[g.starts[item]:g.starts[item+1]] }

// label returns a number that stands for the kind and the numbers, and for nothing else.
func (g *modelGraph) label(kind string, numbers ...int64) int32 {
	g.key = append(append(g.key[:0], kind...), 0)
	for _, v := range numbers {
		g.key = binary.AppendVarint(g.key, v)
	}
	name, exists := g.names[string(g.key)]
	if !exists {
		name = int32(len(g.names))
		g.names[string(g.key)] = name
	}
	return name
}

func (g *modelGraph) domainLabel(d ir.Domain) int64 {
	return int64(g.label("domain" + string(flat.AppendDomain(nil, d))))
}

func (g *modelGraph) colourNodes() {
	for i, d := range g.Domains {
		x, class := flat.Var(i), g.class[i]
		switch {
		case x == g.Cost || g.Fixed(x):
			g.colours = append(g.colours, -1-int32(x))
		case class != nil:
			g.colours = append(g.colours, g.label("member", int64(class.members[0])))
		case len(d) == 1:
			g.colours = append(g.colours, g.label("range", d.Min(), d.Max()))
		default:
			g.colours = append(g.colours, int32(g.domainLabel(d)))
		}
	}
	for x, class := range g.class {
		if class == nil || class.members[0] != flat.Var(x) {
			continue
		}
		class.first = int32(len(g.colours))
		for v := range class.domain.Values() {
			g.colours, g.values = append(g.colours, g.label("value", int64(x))), append(g.values, classValue{class, v})
		}
	}
}

// node returns that of a value of the class.
func (g *modelGraph) node(class *valueClass, v int64) int32 {
	values := g.values[class.first-g.variables:][:class.domain.Size()]
	at, _ := slices.BinarySearchFunc(values, v, func(c classValue, v int64) int { return cmp.Compare(c.value, v) })
	return class.first + int32(at)
}

// touch adds an edge to the open item. Equal constants are one node.
func (g *modelGraph) touch(as role, x flat.Var, number int64) *edge {
	if g.Fixed(x) {
		if _, seen := g.constants[g.Min(x)]; !seen {
			g.constants[g.Min(x)] = x
		}
		x = g.constants[g.Min(x)]
	}
	g.edges = append(g.edges, edge{number: number, variable: int32(x), role: as})
	return &g.edges[len(g.edges)-1]
}

func (g *modelGraph) touchLiteral(as role, l flat.Lit) {
	class := g.class[l.Var]
	if class == nil {
		g.touch(as+role(l.Op), l.Var, l.Value)
		return
	}
	l, _ = g.AsValue(l)
	g.touch(as+role(l.Op), l.Var, 0).value = g.node(class, l.Value)
}

func (g *modelGraph) close(label int32) {
	g.labels, g.starts = append(g.labels, label), append(g.starts, int32(len(g.edges)))
}

func (g *modelGraph) addLiterals(label int32, lits []flat.Lit) {
	for _, l := range lits {
		g.touchLiteral(asMember, l)
	}
	g.close(label)
}

// addRow adds an equation with the sign that the numbering of its variables has no say
// in or, if there is none, with both.
func (g *modelGraph) addRow(r *flat.Row) {
	leaning := r.Constant
	for i := 0; r.Constant == 0 && i < len(r.Terms); i++ {
		leaning += r.Terms[i].Coef
	}
	for _, direction := range [...]int64{1, -1} {
		if r.Relation == flat.AtMost && direction < 0 || r.Relation != flat.AtMost && direction*edit.Sign(leaning) < 0 {
			continue
		}
		if !edit.Always(r) {
			g.touchLiteral(asCondition, r.When)
		}
		for _, t := range r.Terms {
			g.touch(asOperand, t.Var, direction*t.Coef)
		}
		g.close(g.label("row", int64(r.Relation), direction*r.Constant))
	}
}

// addGlobalEdges returns the label. A global that it does not know is like no other.
func (g *modelGraph) addGlobalEdges(index int, body flat.Body) int32 {
	switch b := body.(type) {
	case *flat.Maximum:
		g.touchView(asResult, b.Result)
		for _, v := range b.List {
			g.touchView(asOperand, v)
		}
		return g.label("maximum")
	case *flat.AllDifferent:
		for _, x := range b.List {
			g.touch(asOperand, x.Var, x.Offset)
		}
		return g.label("allDifferent", g.domainLabel(b.Except))
	case *flat.NotAllEqual:
		g.touchAll(b.List)
		return g.label("notAllEqual")
	case *flat.NValues:
		g.touchAll(b.List)
		g.touch(asResult, b.Result, 0)
		return g.label("nValues", g.domainLabel(b.Except))
	case constraint.Resource[flat.Var]:
		tasks, capacity := b.Demand()
		g.touchTasks(tasks)
		g.touch(asResult, capacity, -1)
		return g.label("cumulative")
	case *flat.Disjunctive:
		if b.Changeovers == nil {
			g.touchTasks(b.Tasks)
			return g.label("disjunctive")
		}
	}
	if tally, is := constraint.AsTally[flat.Var](body); is {
		return g.addTally(tally)
	}
	position := int64(0)
	body.EachOperand(func(x *flat.Var) {
		g.touch(asOperand, *x, position)
		position++
	})
	return g.orderedLabel(index, body)
}

// orderedLabel labels a global in which each operand has a part of its own.
func (g *modelGraph) orderedLabel(index int, body flat.Body) int32 {
	switch b := body.(type) {
	case *flat.Operation:
		return g.label("operation", int64(b.Op))
	case *flat.Element:
		return g.label("element", b.Index.Offset)
	case *flat.Lookup:
		if len(b.Values) <= longestList {
			return g.label("lookup", int64(g.label("list", b.Values...)), b.Index.Offset)
		}
	case constraint.Listing[flat.Var]:
		_, listed, forbidden := b.Listed()
		tuples := int64(collect.Number(g.tables, listed))
		if !forbidden {
			return g.label("supports", tuples)
		}
		return g.label("conflicts", tuples)
	case *flat.Formula:
		return g.label("formula", int64(collect.Number(g.shapes, b.Expr)))
	case *constraint.Regular[flat.Var]:
		if len(b.Automaton.Transitions) <= mostClassValues {
			return g.automatonLabel(b.Automaton)
		}
	}
	return g.label("unique", int64(index))
}

func (g *modelGraph) automatonLabel(a *ir.Automaton) int32 {
	numbers := []int64{int64(a.Start), int64(len(a.Finals))}
	for _, state := range a.Finals {
		numbers = append(numbers, int64(state))
	}
	for _, t := range a.Transitions {
		numbers = append(numbers, int64(t.From), int64(t.To), t.Value)
	}
	return g.label("regular", numbers...)
}

func (g *modelGraph) touchAll(vars []flat.Var) {
	for _, x := range vars {
		g.touch(asOperand, x, 0)
	}
}

func (g *modelGraph) touchView(as role, v flat.View) {
	kind := "view"
	if v.Negated {
		kind = "negation"
	}
	g.touch(as, v.Var, int64(g.label(kind, v.Offset)))
}

// touchTasks lets tasks of one fixed shape change places.
func (g *modelGraph) touchTasks(tasks []flat.Task) {
	for i, t := range tasks {
		if !t.Optional && g.Fixed(t.Length) && g.Fixed(t.Height) {
			g.touch(asOperand, t.Start, int64(g.label("task", g.Min(t.Length), g.Min(t.Height))))
			continue
		}
		for k, x := range [...]flat.Var{t.Start, t.Length, t.Height} {
			g.touch(asResult, x, int64(4*i+k))
		}
		if t.Optional {
			g.touch(asResult, t.Present, int64(4*i+3))
		}
	}
}

func (g *modelGraph) addTally(b constraint.Tally[flat.Var]) int32 {
	var class *valueClass
	for i, x := range b.Items {
		g.touch(asOperand, x, b.Weights[i])
		class = g.class[x]
	}
	for k, total := range b.Totals {
		if class != nil {
			g.touch(asResult, total, 0).value = g.node(class, b.First+int64(k))
		} else {
			g.touch(asResult, total, b.First+int64(k))
		}
	}
	return g.label("tally")
}

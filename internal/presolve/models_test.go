package presolve

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// builder makes small flat models.
type builder struct {
	*flat.Model
	*rand.Rand
	assignments int64
}

func newBuilder(seed uint64) *builder {
	return &builder{flat.NewModel(), rand.New(rand.NewPCG(seed, 13)), 1}
}

// randomModel has one of the plants, and a little else.
func randomModel(seed uint64, plants []func(*builder)) *flat.Model {
	b := newBuilder(seed)
	plants[b.IntN(len(plants))](b)
	for b.IntN(3) == 0 {
		b.anyItem()
	}
	if b.Cost == flat.NoVar && b.assignments <= 256 && b.IntN(3) == 0 {
		b.minimise(b.terms(b.some(1 + b.IntN(3)))...)
	}
	return b.done()
}

func (b *builder) done() *flat.Model {
	for x := 1; x < len(b.Domains); x++ {
		b.Vars = append(b.Vars, flat.Var(x))
	}
	return b.Model
}

func (b *builder) between(lo, hi int64) int64 { return lo + b.Int64N(hi-lo+1) }

func (b *builder) over(d ir.Domain) flat.Var {
	x := b.NewVar(d)
	b.Primary[x], b.assignments = b.IntN(3) == 0, b.assignments*d.Size()
	return x
}

func (b *builder) variable(lo, hi int64) flat.Var { return b.over(ir.Range(lo, hi)) }

func (b *builder) alike(n int, lo, hi int64) []flat.Var {
	vars := make([]flat.Var, n)
	for i := range vars {
		vars[i] = b.variable(lo, hi)
	}
	return vars
}

func (b *builder) booleans(n int) []flat.Var { return b.alike(n, 0, 1) }

func (b *builder) integers(n int) []flat.Var {
	vars := make([]flat.Var, n)
	for i := range vars {
		switch lo := b.between(-2, 2); b.IntN(8) {
		case 0, 1:
			vars[i] = b.variable(0, 1)
		case 2:
			vars[i] = b.over(ir.DomainOf(lo, lo+2, lo+b.between(0, 5)))
		default:
			vars[i] = b.variable(lo, lo+b.between(1, 3))
		}
	}
	return vars
}

func (b *builder) some(n int) []flat.Var {
	var vars []flat.Var
	for _, i := range b.Perm(len(b.Domains) - 1)[:min(n, len(b.Domains)-1)] {
		vars = append(vars, flat.Var(i+1))
	}
	return vars
}

func (b *builder) literalOn(x flat.Var) flat.Lit {
	if b.Boolean(x) {
		return []flat.Lit{flat.GE(x, 1), flat.LE(x, 0)}[b.IntN(2)]
	}
	return flat.Lit{Var: x, Op: flat.Op(b.IntN(4)), Value: b.between(b.Min(x), b.Max(x))}
}

func (b *builder) literals(vars []flat.Var) []flat.Lit {
	var lits []flat.Lit
	for _, x := range vars {
		lits = append(lits, b.literalOn(x))
	}
	return lits
}

func (b *builder) terms(vars []flat.Var) []flat.Term {
	var terms []flat.Term
	for _, x := range vars {
		terms = append(terms, flat.Term{Coef: []int64{1, 1, 1, -1, -1, 2, -2, 3, 4, -6}[b.IntN(10)], Var: x})
	}
	return terms
}

func ones(vars []flat.Var) []flat.Term {
	var terms []flat.Term
	for _, x := range vars {
		terms = append(terms, flat.Term{Coef: 1, Var: x})
	}
	return terms
}

func difference(x, y flat.Var) []flat.Term { return []flat.Term{{Coef: 1, Var: x}, {Coef: -1, Var: y}} }

func (b *builder) row(relation flat.Relation, constant int64, terms ...flat.Term) *flat.Row {
	b.Rows = append(b.Rows, flat.Row{Terms: flat.MergeTerms(slices.Clone(terms)), Constant: constant, Relation: relation})
	return &b.Rows[len(b.Rows)-1]
}

// attained returns a value that the sum takes.
func (b *builder) attained(terms []flat.Term) int64 {
	var sum int64
	for _, t := range terms {
		values := slices.Collect(b.Domains[t.Var].Values())
		sum += t.Coef * values[b.IntN(len(values))]
	}
	return sum
}

func (b *builder) anyRow(terms []flat.Term) {
	r := b.row([]flat.Relation{flat.AtMost, flat.AtMost, flat.Equal, flat.Differs}[b.IntN(4)], b.attained(terms)+b.between(0, 4)/4, terms...)
	if b.IntN(3) == 0 {
		r.When = b.literalOn(b.some(1)[0])
	}
}

func (b *builder) clause(lits ...flat.Lit) { b.Clauses = append(b.Clauses, flat.Clause{Lits: lits}) }

func (b *builder) atMostOne(lits ...flat.Lit) {
	b.AtMostOnes = append(b.AtMostOnes, flat.AtMostOne{Lits: lits})
}

func (b *builder) global(body flat.Body) { b.Globals = append(b.Globals, flat.Global{Body: body}) }

func (b *builder) indicator(l flat.Lit) flat.Var {
	x := b.variable(0, 1)
	b.Indicators = append(b.Indicators, flat.Indicator{Lit: l, Var: x})
	return x
}

// define returns a variable that equals the sum, whose bounds may cut some of it off.
func (b *builder) define(terms ...flat.Term) flat.Var {
	sum := b.Activity(terms)
	lo := min(sum.Lo+b.between(0, 4)/4, sum.Hi)
	x := b.variable(lo, max(lo, sum.Hi-b.between(0, 4)/4))
	b.row(flat.Equal, 0, append(slices.Clone(terms), flat.Term{Coef: -1, Var: x})...)
	return x
}

func (b *builder) minimise(terms ...flat.Term) { b.Cost = b.define(terms...) }

func (b *builder) anyItem() {
	vars := b.some(2 + b.IntN(2))
	switch first, last := vars[0], vars[len(vars)-1]; b.IntN(10) {
	case 0, 1, 2:
		b.clause(b.literals(vars)...)
	case 3:
		b.atMostOne(b.literals(append(vars, b.some(1)...))...)
	case 4:
		b.global(&flat.Maximum{Result: flat.View{Var: first, Offset: b.between(0, 2), Negated: b.IntN(4) == 0}, List: []flat.View{{Var: last}, {Var: b.some(1)[0], Negated: true}}})
	case 5:
		b.global(&flat.Element{Index: flat.Shifted{Var: first, Offset: -b.Min(first)}, List: b.some(3), Result: last})
	case 6:
		b.global(&flat.Lookup{Index: flat.Shifted{Var: first, Offset: -b.Min(first)}, Values: []int64{1, 0, 2}, Result: last})
	default:
		b.anyRow(b.terms(vars))
	}
}

func plantsFor(rule string) []func(*builder) {
	return map[string][]func(*builder){
		"simplify":       {soup, withFixed, indicated, loose},
		"cost":           {scaledCost},
		"gcd":            {soup, multiples},
		"equivalences":   {implications},
		"affine":         {copies, copies, huge},
		"indicators":     {indicated},
		"implied-free":   {definitions},
		"strict-orders":  {orderedAndDifferent},
		"parallel-rows":  {repeatedSum},
		"shared-sums":    {partOfEquation},
		"bounds":         {soup},
		"coefficients":   {soup, nearlyTrue},
		"dual":           {soup, covering, implications},
		"cycles":         {wideCycle},
		"equations":      {congruences},
		"shifts":         {differences},
		"encodings":      {encoded},
		"element":        {cases},
		"subsumption":    {manyClauses},
		"dominated-rows": {similarRows},
		"probing":        {implications, manyClauses, soup, optional},
		"conditions":     {optional},
		"dominance":      {covering},
		"lookups":        {catalogue, shifts},
		"quantities":     {loadsAlongACircuit},
		"tour":           {visits},
		"components":     {twoParts, subsetSums},
		"symmetry":       {matrix, colouring, bins, twinTasks, pairTables, twinFormulas, mapping},
		"binPacking":     {stations},
		"objective":      {choices},
		"exactly-one":    {countedOnce},
		"at-most-one":    {conflicts},
		"allDifferent":   {distinct},
		"disjunctive":    {apart},
		"machines":       {setUps},
		"stacks":         {rectangles},
	}[rule]
}

func soup(b *builder) {
	b.integers(3 + b.IntN(2))
	for range 1 + b.IntN(3) {
		b.anyItem()
	}
}

// orderedAndDifferent compares members of an allDifferent, often just where they would clash.
func orderedAndDifferent(b *builder) {
	vars, on := b.alike(3, 0, 3), b.booleans(1)[0]
	different := &flat.AllDifferent{}
	for _, x := range vars[:2+b.IntN(2)] {
		different.List = append(different.List, flat.Shifted{Var: x, Offset: b.between(0, 1)})
	}
	if b.IntN(5) == 0 {
		different.Except = ir.Range(1, 1)
	}
	b.global(different)
	for range 2 {
		pair := b.Perm(len(vars))
		r := b.row(flat.AtMost, b.between(-1, 1), difference(vars[pair[0]], vars[pair[1]])...)
		r.When = b.literalOn(on)
	}
}

// shifts looks up values that are the index plus a constant, but for one now and then.
func shifts(b *builder) {
	vars, offset := b.integers(2), b.between(-1, 2)
	values, first := make([]int64, 2+b.IntN(4)), b.between(-3, 1)
	for i := range values {
		values[i] = first + int64(i)
	}
	if b.IntN(2) == 0 {
		values[b.IntN(len(values))] = b.between(-2, 4)
	}
	lookup := &flat.Lookup{Index: flat.Shifted{Var: vars[0], Offset: offset}, Values: values, Result: vars[min(b.IntN(6), 1)]}
	b.Globals = append(b.Globals, flat.Global{Body: lookup})
}

// catalogue picks an option with a capacity and a price, which may count only if it is used.
func catalogue(b *builder) {
	option, capacity, price := b.variable(0, 3), b.variable(b.between(0, 1), 2), b.variable(0, 2)
	for _, result := range []flat.Var{capacity, price} {
		values := make([]int64, 3+b.IntN(2))
		for i := range values {
			values[i] = b.between(0, 2)
		}
		b.global(&flat.Lookup{Index: flat.Shifted{Var: option}, Values: values, Result: result})
	}
	used := b.variable(0, 1)
	b.row(flat.AtMost, b.between(-1, 1), flat.Term{Coef: 1 - 2*b.between(0, 1), Var: capacity}, flat.Term{Coef: 1, Var: used})
	if b.IntN(2) == 0 {
		paid := b.variable(b.between(0, 1), b.between(1, 2))
		b.global(&flat.Element{Index: flat.Shifted{Var: used}, List: []flat.Var{flat.Zero, price}, Result: paid})
		price = paid
	}
	b.minimise(flat.Term{Coef: 1 - 2*b.between(0, 1), Var: price}, flat.Term{Coef: -3, Var: used})
}

// pairTables relates every two of three variables by one table, which is mostly mutual.
func pairTables(b *builder) {
	vars, tuples := b.alike(3, 0, 2), &ir.Tuples{Arity: 2}
	for range 2 + b.IntN(3) {
		v, w := b.between(0, 2), b.between(0, 2)
		if tuples.Cells = append(tuples.Cells, v, w); b.IntN(6) > 0 {
			tuples.Cells = append(tuples.Cells, w, v)
		}
	}
	conflicts := b.IntN(2) == 0
	for i, x := range vars {
		for _, y := range vars[:i] {
			b.global(&constraint.Table[flat.Var]{List: []flat.Var{y, x}, Tuples: tuples, Conflicts: conflicts})
		}
	}
}

// twinFormulas ties each of three variables to a fourth by one expression, mostly the same way round.
func twinFormulas(b *builder) {
	hub := b.variable(0, 3)
	shape := ir.Apply(ir.OpLe, ir.Apply(ir.OpMul, ir.Var(0), ir.Var(0)), ir.Apply(ir.OpAdd, ir.Var(1), ir.Const(b.between(0, 2))))
	for _, x := range b.alike(3, 0, 2) {
		scope := []flat.Var{x, hub}
		if b.IntN(4) == 0 {
			slices.Reverse(scope)
		}
		b.global(&flat.Formula{Scope: scope, Expr: shape})
	}
}

func withFixed(b *builder) {
	b.variable(1, 1)
	soup(b)
}

func nearlyTrue(b *builder) {
	terms := b.terms(b.integers(4))
	b.row(flat.AtMost, b.Activity(terms).Hi-b.between(1, 5), terms...)
}

func multiples(b *builder) {
	terms := edit.AppendScaled(nil, b.between(2, 4), b.terms(b.integers(2)))
	b.anyRow(append(terms, b.terms([]flat.Var{b.variable(-4, 6)})...))
}

func implications(b *builder) {
	b.booleans(3)
	b.integers(2)
	ring := b.literals(b.some(2 + b.IntN(3)))
	for i, l := range ring {
		if b.IntN(8) > 0 {
			b.clause(l.Not(), ring[(i+1)%len(ring)])
		}
	}
	b.anyItem()
}

func copies(b *builder) {
	b.integers(2)
	for range 1 + b.IntN(2) {
		terms := append(b.terms(b.some(1)), b.terms(b.integers(1))...)
		b.row(flat.Equal, b.attained(terms), terms...)
	}
	if b.IntN(2) == 0 {
		b.row(flat.Equal, b.between(0, 1), b.terms([]flat.Var{b.indicator(b.literalOn(1)), b.variable(0, 1)})...)
	}
	b.anyItem()
}

// huge has values near the limit, on which no rewrite may overflow.
func huge(b *builder) {
	far := []int64{1 << 30, 1 << 44, 1 << 47, ir.Limit / 64}[b.IntN(4)]
	x, y, z := b.variable(far, far+2), b.variable(far, far+2), b.variable(0, 2)
	b.row(flat.Equal, b.between(0, 1), difference(x, y)...)
	b.row(flat.Equal, far, difference(x, z)...)
	b.anyRow([]flat.Term{{Coef: far, Var: z}, {Coef: -3, Var: y}})
	b.Cost = y
}

func indicated(b *builder) {
	x := b.variable(0, 3)
	l := b.literalOn(x)
	b.integers(1)
	for range 3 {
		on := b.indicator([]flat.Lit{l, l.Not(), b.literalOn(x)}[b.IntN(3)])
		b.clause(b.literalOn(on), b.literalOn(b.some(1)[0]), b.literalOn(2))
	}
}

// countedOnce sums indicators, and perhaps a Boolean, to about one.
func countedOnce(b *builder) {
	vars := b.alike(3, 0, 2)
	var terms []flat.Term
	for range 3 {
		terms = append(terms, flat.Term{Coef: 1, Var: b.indicator(b.literalOn(vars[b.IntN(len(vars))]))})
	}
	if b.IntN(2) == 0 {
		terms = append(terms, flat.Term{Coef: -1, Var: b.booleans(1)[0]})
	}
	b.row(flat.Equal, b.between(0, 2), terms...)
}

func definitions(b *builder) {
	vars := append(b.booleans(2), b.integers(1)...)
	first := b.define(b.terms(vars[:2])...)
	second := b.define(append(ones(vars[2:]), flat.Term{Coef: -1, Var: []flat.Var{first, vars[0]}[b.IntN(2)]})...)
	if b.IntN(3) > 0 {
		b.anyRow(b.terms([]flat.Var{first, second, vars[1]}[b.IntN(2):]))
	}
}

func repeatedSum(b *builder) {
	b.booleans(2)
	terms := b.terms(b.integers(2))
	for range 2 + b.IntN(3) {
		b.anyRow(edit.AppendScaled(nil, 1-2*b.between(0, 1), terms))
	}
}

func partOfEquation(b *builder) {
	vars := b.integers(4)
	terms := b.terms(vars[:3])
	b.row(flat.Equal, b.attained(terms), terms...)
	b.anyRow(append(edit.AppendScaled(nil, b.between(1, 2), terms[b.IntN(2):]), b.terms(vars[3:])...))
}

func covering(b *builder) {
	vars := b.booleans(5)
	for range 1 + b.IntN(3) {
		var members []flat.Lit
		chosen := b.some(2 + b.IntN(3))
		for _, x := range chosen {
			members = append(members, flat.GE(x, 1))
		}
		switch b.IntN(5) {
		case 0:
			b.atMostOne(members...)
		case 1:
			b.row(flat.Equal, 1, ones(chosen)...)
		case 2:
			b.anyRow(b.terms(chosen))
		default:
			b.clause(members...)
		}
	}
	b.minimise(b.terms(vars)...)
}

func wideCycle(b *builder) {
	var vars []flat.Var
	for range 3 {
		vars = append(vars, b.over(ir.DomainOf(0, 1, 2, 40000, 40001)))
	}
	for i, x := range vars {
		b.row(flat.Relation(b.IntN(4)/3), b.between(-2, 1), difference(x, vars[(i+1)%3])...)
	}
	b.Cost = vars[0]
}

func encoded(b *builder) {
	options := b.booleans(3)
	b.row(flat.Equal, 1, ones(options)...)
	b.define(b.terms(options[b.IntN(2):])...)
}

func cases(b *builder) {
	index, result := b.over(ir.DomainOf(1, 2, b.between(3, 4))), b.variable(0, 3)
	entries := b.integers(2)
	for k := range b.Domains[index].Values() {
		switch b.IntN(9) {
		case 0:
		case 1, 2, 3:
			b.row(flat.Equal, 0, difference(result, entries[b.IntN(2)])...).When = flat.EQ(index, k)
		default:
			b.clause(flat.NE(index, k), flat.EQ(result, b.between(0, 3)))
		}
	}
}

func manyClauses(b *builder) {
	b.booleans(3)
	b.integers(1)
	for range 3 + b.IntN(4) {
		b.clause(b.literals(append(b.some(2), b.some(b.IntN(2))...))...)
	}
}

func similarRows(b *builder) {
	vars := b.integers(4)
	terms := b.terms(vars[:3])
	b.anyRow(terms)
	b.row(flat.AtMost, b.attained(terms)+b.between(0, 3), append(edit.AppendScaled(nil, 1-2*(b.between(0, 3)/3), terms), ones(b.some(1))...)...)
}

func twoParts(b *builder) {
	left, right := b.integers(2), b.booleans(3)
	b.anyRow(b.terms(left))
	b.clause(b.literals(right)...)
	b.global(&flat.NotAllEqual{List: right[1:]})
	b.minimise(b.terms([]flat.Var{left[0], right[0], right[1]})...)
}

func matrix(b *builder) {
	rows := [][]flat.Var{b.booleans(2), b.booleans(2), b.booleans(2)}
	weight, limit := b.between(1, 2), b.between(1, 2)
	var cost []flat.Term
	for _, row := range rows {
		b.row(flat.AtMost, limit, flat.Term{Coef: weight, Var: row[0]}, flat.Term{Coef: 1, Var: row[1]})
		cost = append(cost, flat.Term{Coef: -1 - b.between(0, 7)/7, Var: row[0]})
	}
	for k := range 2 {
		b.row(flat.Relation(b.IntN(3)), b.between(1, 2), ones([]flat.Var{rows[0][k], rows[1][k], rows[2][k]})...)
	}
	b.minimise(cost...)
}

func colouring(b *builder) {
	nodes := b.alike(4, 1, 3)
	for i, x := range nodes {
		for _, y := range nodes[:i] {
			if b.IntN(2) == 0 {
				b.row(flat.Differs, 0, difference(x, y)...)
			}
		}
	}
	switch list := nodes[b.IntN(4)/3:]; b.IntN(3) {
	case 0:
		b.Cost = b.variable(b.between(0, 2), 3)
		top := &flat.Maximum{Result: flat.View{Var: b.Cost}}
		for _, x := range list {
			top.List = append(top.List, flat.View{Var: x})
		}
		b.global(top)
	case 1:
		b.Cost = b.variable(1, 3)
		b.global(&flat.NValues{List: list, Result: b.Cost})
	}
}

func bins(b *builder) {
	b.global(&constraint.BinPacking[flat.Var]{Bins: b.alike(3, 0, 2), Sizes: []int64{1, 1, b.between(1, 2)}, Loads: append(b.alike(2, 0, 2), b.variable(0, b.between(1, 2)))})
}

func twinTasks(b *builder) {
	var tasks []flat.Task
	for _, start := range b.alike(3, 0, 3) {
		length := b.between(1, 2)
		tasks = append(tasks, flat.Task{Start: start, Length: b.variable(length, length), Height: b.variable(1, 1)})
	}
	b.global(&constraint.Cumulative[flat.Var]{Tasks: tasks, Capacity: b.variable(1, 2)})
}

func choices(b *builder) {
	options := append(b.booleans(3), b.integers(1)...)
	weight := b.between(-2, 2)
	cost := b.terms(options)
	if b.IntN(2) == 0 {
		b.row(flat.Equal, b.between(1, 2), ones(options[:3+b.IntN(2)])...)
	} else {
		b.row(flat.AtMost, b.between(1, 2), ones(options[:3])...)
		cost = flat.MergeTerms(append(edit.AppendScaled(nil, weight, ones(options[:3])), cost[3]))
	}
	b.minimise(cost...)
}

func conflicts(b *builder) {
	lits := b.literals(append(b.booleans(4), b.integers(1)...))
	for i, l := range lits {
		for _, earlier := range lits[:i] {
			if b.IntN(3) > 0 {
				b.clause(l, earlier)
			}
		}
	}
	terms := b.terms(b.some(3))
	b.row(flat.AtMost, b.Activity(terms).Lo+b.between(1, 3), terms...)
}

func distinct(b *builder) {
	vars := b.alike(4, 0, 3)
	if b.IntN(2) == 0 {
		for v := range int64(4) {
			var takers []flat.Lit
			for _, x := range vars[b.IntN(8)/7:] {
				takers = append(takers, flat.EQ(x, v))
			}
			b.atMostOne(takers...)
		}
		return
	}
	for i, x := range vars {
		for _, y := range vars[:i] {
			b.row(flat.Differs, b.between(0, 12)/12, difference(x, y)...)
		}
	}
}

func apart(b *builder) {
	starts := b.alike(4, 0, 3+b.between(0, 1))
	gap := func() int64 { return 1 + b.between(0, 5)/5 }
	ends := func(first, second int) *ir.Expr {
		return ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, ir.Var(first), ir.Const(gap())), ir.Var(second))
	}
	for i, x := range starts {
		for _, y := range starts[:i] {
			switch length := gap(); i {
			case 1:
				order := b.booleans(1 + b.IntN(2))
				first, second := flat.GE(order[0], 1), flat.LE(order[len(order)-1], 0)
				b.row(flat.AtMost, -gap(), difference(x, y)...).When = first
				b.row(flat.AtMost, -gap(), difference(y, x)...).When = second
				if b.IntN(6) > 0 {
					b.clause(first, second)
				}
			case 2:
				b.global(&flat.Disjunctive{Tasks: []flat.Task{{Start: x, Length: b.variable(length, length)}, {Start: y, Length: b.variable(1, 1)}}})
			default:
				after := ir.Apply(ir.OpNot, ir.Apply(ir.OpLe, ir.Var(0), ir.Var(1)))
				b.global(&flat.Formula{Scope: []flat.Var{x, y}, Expr: ir.Apply(ir.OpOr, ends(0, 1), []*ir.Expr{after, ends(1, 0)}[b.IntN(2)])})
			}
		}
	}
}

// setUps is two tasks on a machine, each with a length that something switches on, and
// a gap between them that mostly holds if both are there.
func setUps(b *builder) {
	starts, selectors, machine := b.alike(2, 0, 3), b.alike(2, 0, b.between(1, 2)), &flat.Disjunctive{}
	var absent []flat.Lit
	for i, x := range selectors {
		task, amount, on := flat.Task{Start: starts[i], Length: b.variable(0, 2)}, b.between(1, 2), flat.EQ(x, 1)
		switch b.IntN(4) {
		case 0:
			b.global(&flat.Lookup{Index: flat.Shifted{Var: x}, Values: []int64{0, amount, b.between(0, 3) / 3}, Result: task.Length})
		case 1:
			b.row(flat.Equal, 0, flat.MergeTerms([]flat.Term{{Coef: 1, Var: task.Length}, {Coef: -amount, Var: b.indicator(on)}})...)
		case 2:
			b.row(flat.Equal, amount, flat.MergeTerms([]flat.Term{{Coef: 1, Var: task.Length}, {Coef: amount, Var: b.indicator(on.Not())}})...)
		default:
			task = task.When(b.indicator(on))
		}
		if b.IntN(6) == 0 {
			on = b.literalOn(x)
		}
		machine.Tasks, absent = append(machine.Tasks, task), append(absent, on.Not())
	}
	b.global(machine)
	if kind := b.IntN(3); kind > 0 {
		both := flat.GE(b.variable(0, 1), 1)
		if kind == 1 {
			b.clause(append(absent, both)...)
		} else {
			b.row([]flat.Relation{flat.Differs, flat.AtMost}[b.IntN(2)], b.between(-1, 1), difference(selectors[0], selectors[1])...).When = both.Not()
		}
		absent = []flat.Lit{both.Not()}
	}
	for i, x := range b.booleans(2 - b.IntN(4)/3) {
		extra := flat.Term{Coef: b.between(0, 1), Var: []flat.Var{selectors[i], machine.Tasks[i].Length, machine.Tasks[1-i].Length}[b.IntN(3)]}
		terms := append(difference(starts[i], starts[1-i]), extra)
		if i == 0 && b.IntN(3) == 0 {
			terms = difference(b.define(flat.MergeTerms([]flat.Term{{Coef: 1, Var: starts[i]}, extra})...), starts[1-i])
		}
		b.row(flat.AtMost, -b.between(1, 3), flat.MergeTerms(terms)...).When = flat.GE(x, 1)
		absent = append(absent, flat.GE(x, 1))
	}
	b.clause(absent...)
}

// mapping is a function on three values, with some properties that renaming them mostly keeps.
func mapping(b *builder) {
	images := b.alike(3, 0, 2)
	if b.IntN(2) == 0 {
		b.global(flat.Different(flat.Unshifted(images), nil))
	}
	style := b.IntN(3)
	for i, x := range images {
		self := b.variable(int64(i), int64(i))
		twice := []flat.Var{self, x, b.variable(0, 2)}[style]
		if b.IntN(10) > 0 {
			b.global(&flat.Element{Index: flat.Shifted{Var: x}, List: slices.Clone(images), Result: twice})
		}
		if style == 2 {
			b.row(flat.Differs, b.between(0, 9)/9, difference(twice, x)...)
			b.clause(flat.NE(x, int64(i)), flat.NE(twice, int64(i)))
		}
	}
}

// visits is a path or a ring of four stops, whose legs mostly have their lengths from one matrix.
func visits(b *builder) {
	const stops = 4
	base, closed, byTable := b.between(0, 1), b.IntN(2) == 0, b.IntN(2) == 0
	values, nodes := int64(stops)+b.between(0, 3)/3, int64(stops+1)
	places := b.alike(stops, base, base+values-1)
	list := slices.Clone(places)
	if depot := b.between(base, base+stops); values > stops && b.IntN(6) > 0 {
		list = append(list, b.variable(depot, depot))
		if closed {
			places = list
		}
	}
	b.global(flat.Different(flat.Unshifted(list), nil))
	matrix := make([]int64, nodes*nodes)
	for i := range matrix {
		matrix[i] = b.between(0, 2)
	}
	var cost []flat.Var
	for i, from := range places {
		to := places[(i+1)%len(places)]
		if i == len(places)-1 && !closed {
			break
		}
		if b.IntN(20) == 0 {
			from, to = to, from
		}
		cost = append(cost, b.leg(from, to, matrix, base, nodes, byTable))
	}
	b.minimise(ones(cost)...)
}

func (b *builder) leg(from, to flat.Var, matrix []int64, base, nodes int64, byTable bool) flat.Var {
	if !byTable {
		index := b.variable(0, nodes*nodes-1)
		b.row(flat.Equal, (nodes+1)*base, flat.Term{Coef: nodes, Var: from}, flat.Term{Coef: 1, Var: to}, flat.Term{Coef: -1, Var: index})
		length := b.variable(0, 2)
		b.global(&flat.Lookup{Index: flat.Shifted{Var: index}, Values: matrix, Result: length})
		return length
	}
	tuples, length := &ir.Tuples{Arity: 3}, b.variable(0, 2)
	for at, entry := range matrix {
		if b.IntN(10) > 0 {
			tuples.Cells = append(tuples.Cells, base+int64(at)/nodes, base+int64(at)%nodes, entry)
		}
	}
	b.global(&constraint.Table[flat.Var]{List: []flat.Var{from, to, length}, Tuples: tuples})
	return length
}

func subsetSums(b *builder) {
	vars := append(b.booleans(3), b.integers(2)...)
	for range 1 + b.IntN(2) {
		terms := b.terms(vars)
		b.row(flat.Equal, b.attained(terms), terms...)
	}
}

// scaledCost minimises a multiple of one variable or of a sum, plus a constant.
func scaledCost(b *builder) {
	b.integers(2)
	b.anyItem()
	b.minimise(edit.AppendScaled(nil, b.between(1, 3), b.terms(b.some(1+b.IntN(2))))...)
	b.Rows[len(b.Rows)-1].Constant = b.between(-2, 2)
}

// loose has an allDifferent and a cumulative that only just bind, or only just do not.
func loose(b *builder) {
	vars := b.alike(3, 0, 1)
	list, tasks := flat.Unshifted(vars), make([]flat.Task, len(vars))
	for i, x := range vars {
		list[i].Offset = 2*int64(i) - b.between(0, 4)/4
		tasks[i] = flat.Task{Start: x, Length: b.variable(1, 1), Height: vars[b.IntN(len(vars))]}
	}
	b.global(flat.Different(list, nil))
	b.global(&constraint.Cumulative[flat.Var]{Tasks: tasks, Capacity: b.variable(b.between(2, 3), 3)})
}

// congruences has equations with large coefficients, over domains that are wide but have few values.
func congruences(b *builder) {
	vars, wide := b.booleans(b.IntN(2)), 2+b.IntN(2)
	for range wide {
		near, far := b.between(-3, 3), b.between(40000, 50000)
		vars = append(vars, b.over(ir.DomainOf(near, far, far+b.between(1, 3))))
	}
	witness := make([]int64, len(b.Domains))
	for _, x := range vars {
		witness[x] = b.attained(ones([]flat.Var{x}))
	}
	for range wide - b.IntN(2) {
		terms := b.terms(vars)
		for i := range terms {
			terms[i].Coef *= b.between(1000, 5000)
		}
		b.row(flat.Equal, flat.Evaluate(terms, witness)+b.between(0, 6)/6, terms...)
	}
	b.Cost = vars[len(vars)-1]
}

// differences has times of which mostly the differences count, and perhaps their span as the cost.
func differences(b *builder) {
	var times []flat.Var
	for range 3 {
		times = append(times, b.variable(b.between(0, 3)/3, 3))
	}
	for range 1 + b.IntN(2) {
		pair := b.Perm(len(times))
		switch b.IntN(6) {
		case 0:
			b.global(&flat.Disjunctive{Tasks: constraint.Tasks(times[:2], b.alike(2, 1, 1), nil)})
		case 1:
			b.global(flat.Different(flat.Unshifted(times), ir.Range(1, b.between(0, 1))))
		case 2:
			b.global(&flat.Element{Index: flat.Shifted{Var: b.booleans(1)[0]}, List: slices.Clone(times[:2]), Result: times[2]})
		case 3:
			b.anyRow(append(difference(times[pair[0]], times[pair[1]]), b.terms(b.booleans(1))...))
		default:
			b.anyRow(difference(times[pair[0]], times[pair[1]]))
		}
	}
	ends := b.alike(2, 0, 3)
	for i, end := range ends {
		extreme := &flat.Maximum{Result: flat.View{Var: end, Negated: i == 1}}
		for _, x := range times[b.IntN(6)/5:] {
			extreme.List = append(extreme.List, flat.View{Var: x, Offset: b.between(-3, 3) / 3, Negated: i == 1})
		}
		b.global(extreme)
	}
	b.minimise(edit.AppendScaled(nil, 1-2*(b.between(0, 3)/3), difference(ends[0], ends[1]))...)
}

// optional gives variables values for either truth of a condition, and compares them under it.
func optional(b *builder) {
	on, vars := b.literalOn(b.booleans(1)[0]), b.integers(2+b.IntN(2))
	values := collect.Map(vars, func(x flat.Var) int64 { return b.Domains[x].Ceiling(b.between(b.Min(x), b.Max(x))) })
	for i, x := range vars {
		b.clause(on, flat.EQ(x, values[i]))
		if b.IntN(3) == 0 {
			b.clause(on.Not(), b.literalOn(x))
		}
	}
	b.row(flat.Relation(b.IntN(3)), values[0]-values[1]+b.between(-4, 4)/4, difference(vars[0], vars[1])...).When = on
	if b.IntN(2) == 0 { // a long row
		b.anyRow(b.terms(append(b.alike(longRow, 1, 1), vars...)))
	}
}

// rectangles have little room on one axis.
func rectangles(b *builder) {
	c, tight := &constraint.NoOverlap[flat.Var]{ZeroIgnored: b.IntN(2) == 0}, b.IntN(2)
	lengths := []flat.Var{b.variable(1, 1), b.variable(2, 2), b.variable(b.between(0, 1), 2)}
	for range 4 + b.IntN(4)/3 {
		first := b.between(0, 5) / 5
		box := flat.Box{
			Origin: []flat.Var{b.variable(first, first+b.between(0, 7)/7), b.variable(0, 4)},
			Length: []flat.Var{lengths[b.IntN(3)], lengths[max(b.between(-3, 2), 0)]},
		}
		if tight == 1 {
			slices.Reverse(box.Origin)
			slices.Reverse(box.Length)
		}
		c.Boxes = append(c.Boxes, box)
	}
	b.global(c)
}

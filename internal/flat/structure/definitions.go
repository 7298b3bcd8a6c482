package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Definitions says which item makes a variable a function of others. No item defines two
// variables, and none depends on itself. The item may still fail, as when an index is
// outside its list or a result outside its domain.
type Definitions struct {
	// Order lists the defined variables, each after those that it depends on.
	Order []flat.Var

	model   *flat.Model
	items   []flat.Item // by variable
	defined []bool
}

// Definitions returns those of the model.
func (s *Structure) Definitions() *Definitions {
	return Once(s, func() *Definitions {
		m := s.model
		d := &Definitions{model: m, items: make([]flat.Item, len(m.Domains)), defined: make([]bool, len(m.Domains))}
		for i, g := range m.Globals {
			d.offer(ResultOf(g.Body), flat.InGlobal, i)
		}
		for i, indicator := range m.Indicators {
			d.offer(indicator.Var, flat.InIndicator, i)
		}
		d.readSums()
		d.readCopies()
		d.sort()
		return d
	})
}

// Item returns the one that defines x.
func (d *Definitions) Item(x flat.Var) (item flat.Item, defined bool) {
	return d.items[x], d.defined[x]
}

func (d *Definitions) by(x flat.Var, kind flat.ItemKind) bool {
	return d.defined[x] && d.items[x].Kind == kind
}

// Equation returns the row that defines x, or nil. The coefficient of x there is 1 or -1.
func (d *Definitions) Equation(x flat.Var) *flat.Row {
	if !d.by(x, flat.InRow) {
		return nil
	}
	return &d.model.Rows[d.items[x].Index]
}

// Indicated returns the literal whose truth x is defined to be.
func (d *Definitions) Indicated(x flat.Var) (l flat.Lit, isIndicator bool) {
	if !d.by(x, flat.InIndicator) {
		return l, false
	}
	return d.model.Indicators[d.items[x].Index].Lit, true
}

// Global returns the maximum, operation, element, lookup or count of values that defines x, or nil.
func (d *Definitions) Global(x flat.Var) flat.Body {
	if !d.by(x, flat.InGlobal) {
		return nil
	}
	return d.model.Globals[d.items[x].Index].Body
}

// Lookup returns the one that defines x, or nil.
func (d *Definitions) Lookup(x flat.Var) *flat.Lookup {
	lookup, _ := d.Global(x).(*flat.Lookup)
	return lookup
}

// Inputs returns the variables of which x is a function. Some may be repeated or fixed.
func (d *Definitions) Inputs(x flat.Var) (inputs []flat.Var) {
	if l, isIndicator := d.Indicated(x); isIndicator {
		return []flat.Var{l.Var}
	}
	if !d.defined[x] {
		return nil
	}
	if r := d.Equation(x); r != nil {
		for _, t := range r.Terms {
			inputs = append(inputs, t.Var)
		}
	} else {
		d.Global(x).EachOperand(func(y *flat.Var) { inputs = append(inputs, *y) })
	}
	own := slices.Index(inputs, x)
	return slices.Delete(inputs, own, own+1)
}

// Value returns that of x where its inputs have the given values. It knows only equations, indicators,
// maxima, lookups and elements. An index outside its list counts as the nearest within.
func (d *Definitions) Value(x flat.Var, values []int64) (v int64, known bool) {
	if r := d.Equation(x); r != nil {
		coefficient := flat.Coefficient(r.Terms, x)
		return values[x] + coefficient*(r.Constant-flat.Evaluate(r.Terms, values)), true
	}
	if l, isIndicator := d.Indicated(x); isIndicator {
		return oneIf(l.Accepts(values[l.Var])), true
	}
	switch b := d.Global(x).(type) {
	case *flat.Lookup:
		return entryOf(b.Values, b.Index, values[b.Index.Var]), true
	case *flat.Element:
		return values[entryOf(b.List, b.Index, values[b.Index.Var])], true
	case *flat.Maximum:
		top := -ir.Infinity
		for _, view := range b.List {
			top = max(top, view.Of(values[view.Var]))
		}
		return sign(b.Result) * (top - b.Result.Offset), true
	}
	return 0, false
}

// ResultOf returns the variable that a global computes, or Zero.
func ResultOf(body flat.Body) flat.Var {
	switch b := body.(type) {
	case *flat.Maximum:
		return b.Result.Var
	case *flat.Operation:
		return b.Result
	case *flat.Element:
		return b.Result
	case *flat.Lookup:
		return b.Result
	case *flat.NValues:
		return b.Result
	}
	return flat.Zero
}

// offer reports whether x, which may be fixed or defined already, has taken the item.
func (d *Definitions) offer(x flat.Var, kind flat.ItemKind, index int) bool {
	if d.defined[x] || d.model.Fixed(x) {
		return false
	}
	d.items[x], d.defined[x] = flat.Item{Index: int32(index), Kind: kind}, true
	return true
}

// readSums gives each total its longest equation. That of the cost outranks a global. Where a global
// defines the total, a variable that occurs nowhere else takes the equation, as the length of a span does.
func (d *Definitions) readSums() {
	m := d.model
	ofCost, uses := CostEquation(m), make([]int32, len(m.Domains))
	m.EachUse(func(_ flat.Item, x flat.Var) { uses[x]++ })
	isLone := func(t flat.Term) bool { return t.Unit() && uses[t.Var] == 1 && t.Var != m.Cost && !m.Boolean(t.Var) }
	for i := range m.Rows {
		r := &m.Rows[i]
		if !r.IsEquation() || len(r.Terms) <= 2 {
			continue
		}
		x := m.Cost
		if r != ofCost {
			x = totalOf(m, r)
		}
		if lone := slices.IndexFunc(r.Terms, isLone); lone >= 0 && (x == flat.Zero || d.by(x, flat.InGlobal)) {
			d.offer(r.Terms[lone].Var, flat.InRow, i)
			continue
		}
		if known := d.Equation(x); r == ofCost || known != nil && len(known.Terms) < len(r.Terms) {
			d.defined[x] = false
		}
		d.offer(x, flat.InRow, i)
	}
}

// totalOf returns the variable of an equation that spans the most, if its coefficient is a
// unit, and else Zero. One that only ties with another must not be primary.
func totalOf(m *flat.Model, r *flat.Row) flat.Var {
	total, widest := flat.Zero, int64(0)
	for _, t := range r.Terms {
		span := m.Max(t.Var) - m.Min(t.Var)
		if span > widest || span == widest && m.Primary[total] {
			total = flat.Zero
		}
		if t.Unit() && (span > widest || span == widest && !m.Primary[t.Var]) {
			total = t.Var
		}
		widest = max(widest, span)
	}
	return total
}

// readCopies directs the equations of two variables away from the defined variables, then
// from the primary ones, and toward the cost.
func (d *Definitions) readCopies() {
	m := d.model
	unused := map[flat.Var][]int{}
	var sources []flat.Var
	for i := range m.Rows {
		if r := &m.Rows[i]; r.IsEquation() && len(r.Terms) == 2 {
			for _, t := range r.Terms {
				unused[t.Var], sources = append(unused[t.Var], i), append(sources, t.Var)
			}
		}
	}
	ranks := func(x flat.Var) int {
		return slices.Index([]bool{d.defined[x], m.Primary[x], x != m.Cost, true}, true)
	}
	slices.SortStableFunc(sources, func(x, y flat.Var) int { return ranks(x) - ranks(y) })
	used := map[int]bool{}
	for _, source := range sources {
		for queue := []flat.Var{source}; len(queue) > 0; queue = queue[1:] {
			for _, i := range unused[queue[0]] {
				terms := m.Rows[i].Terms
				other := terms[slices.IndexFunc(terms, func(t flat.Term) bool { return t.Var != queue[0] })]
				if used[i] || !other.Unit() {
					continue
				}
				used[i] = d.offer(other.Var, flat.InRow, i)
				if used[i] {
					queue = append(queue, other.Var)
				}
			}
			delete(unused, queue[0])
		}
	}
}

// sort starts from the cost, so that a cycle is cut as far from that as it can be.
func (d *Definitions) sort() {
	roots := []flat.Var{max(d.model.Cost, flat.Zero)}
	for x, defined := range d.defined {
		if defined {
			roots = append(roots, flat.Var(x))
		}
	}
	d.Order = Sort(len(d.defined), roots, d.Inputs, func(x flat.Var) { d.defined[x] = false })
}

// Sort returns the variables that have inputs and that the roots depend on, each after its
// inputs. It calls cut for one variable of each cycle, which then counts as having none.
func Sort(vars int, roots []flat.Var, inputs func(flat.Var) []flat.Var, cut func(flat.Var)) (order []flat.Var) {
	const unseen, open, done = 0, 1, 2
	type frame struct {
		x    flat.Var
		left []flat.Var
		kept bool
	}
	state, stack := make([]uint8, vars), []frame{{left: roots}}
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if len(top.left) == 0 {
			if top.kept {
				order = append(order, top.x)
			}
			state[top.x], stack = done, stack[:len(stack)-1]
			continue
		}
		x := top.left[0]
		top.left = top.left[1:]
		switch state[x] {
		case open:
			cut(top.x)
			top.left, top.kept = nil, false
		case unseen:
			own := inputs(x)
			state[x], stack = open, append(stack, frame{x, own, len(own) > 0})
		}
	}
	return order
}

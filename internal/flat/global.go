package flat

import "github.com/regatta-solver/regatta/internal/ir"

// Parity requires an odd number of the literals to hold or, without Odd, an even one.
type Parity struct {
	Lits []Lit
	Odd  bool
}

func (c *Parity) EachVar(visit func(*Var)) {
	for i := range c.Lits {
		visit(&c.Lits[i].Var)
	}
}

func (c *Parity) Meaning() ir.Body {
	odd := ir.Apply(ir.OpXor, exprs(c.Lits, litExpr)...)
	if c.Odd {
		return odd
	}
	return ir.Apply(ir.OpNot, odd)
}

// NotAllEqual requires List to take two values or more.
type NotAllEqual struct{ List []Var }

func (c *NotAllEqual) EachVar(visit func(*Var)) { eachVar(visit, c.List) }

func (c *NotAllEqual) Meaning() ir.Body {
	return ir.Apply(ir.OpNot, ir.Apply(ir.OpEq, leaves(c.List)...))
}

// AllDifferent forbids a value outside Except to occur twice in List. With Implied,
// other items already keep every pair apart, and this one adds the counting arguments.
// With Covered, clauses say that some member of the list takes each value.
type AllDifferent struct {
	List    []Shifted
	Except  ir.Domain
	Implied bool
	Covered bool
}

func (c *AllDifferent) EachVar(visit func(*Var)) {
	for i := range c.List {
		visit(&c.List[i].Var)
	}
}

func (c *AllDifferent) Meaning() ir.Body {
	return &ir.AllDifferent{List: exprs(c.List, Shifted.expr), Except: c.Except}
}

// DifferentRows is [ir.DifferentRows].
type DifferentRows struct {
	Width  int
	Cells  []Var
	Except []int64
}

func (c *DifferentRows) EachVar(visit func(*Var)) { eachVar(visit, c.Cells) }

func (c *DifferentRows) Meaning() ir.Body {
	return &ir.DifferentRows{Width: c.Width, Cells: leaves(c.Cells), Except: c.Except}
}

// Table is [ir.Table]. Tuples may be shared, and is only read.
type Table struct {
	List      []Var
	Tuples    *ir.Tuples
	Conflicts bool
}

func (c *Table) EachVar(visit func(*Var)) { eachVar(visit, c.List) }

func (c *Table) Meaning() ir.Body {
	return &ir.Table{List: leaves(c.List), Tuples: c.Tuples, Conflicts: c.Conflicts}
}

// Regular is [ir.Regular].
type Regular struct {
	List      []Var
	Automaton *ir.Automaton
}

func (c *Regular) EachVar(visit func(*Var)) { eachVar(visit, c.List) }

func (c *Regular) Meaning() ir.Body { return &ir.Regular{List: leaves(c.List), Automaton: c.Automaton} }

// Lex is [ir.Lex].
type Lex struct {
	Lesser, Greater []Var
	Strict          bool
}

func (c *Lex) EachVar(visit func(*Var)) { eachVar(visit, c.Lesser, c.Greater) }

func (c *Lex) Meaning() ir.Body {
	return &ir.Lex{Lesser: leaves(c.Lesser), Greater: leaves(c.Greater), Strict: c.Strict}
}

// Precedence is [ir.Precedence].
type Precedence struct {
	List   []Var
	Values []int64
}

func (c *Precedence) EachVar(visit func(*Var)) { eachVar(visit, c.List) }

func (c *Precedence) Meaning() ir.Body { return &ir.Precedence{List: leaves(c.List), Values: c.Values} }

// Channel is [ir.Channel].
type Channel struct {
	X, Y         []Var
	XBase, YBase int64
}

func (c *Channel) EachVar(visit func(*Var)) { eachVar(visit, c.X, c.Y) }

func (c *Channel) Meaning() ir.Body {
	return &ir.Channel{X: leaves(c.X), Y: leaves(c.Y), XBase: c.XBase, YBase: c.YBase}
}

// Circuit is [ir.Circuit].
type Circuit struct {
	Next       []Var
	Base       int64
	MayBeEmpty bool
}

func (c *Circuit) EachVar(visit func(*Var)) { eachVar(visit, c.Next) }

func (c *Circuit) Meaning() ir.Body {
	return &ir.Circuit{Next: leaves(c.Next), Base: c.Base, MayBeEmpty: c.MayBeEmpty}
}

package flat

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Maximum makes Result the greatest of List. Negated views make it a minimum.
type Maximum struct {
	Result View
	List   []View
}

func (c *Maximum) EachOperand(visit func(*Var)) {
	visit(&c.Result.Var)
	for i := range c.List {
		visit(&c.List[i].Var)
	}
}

func (c *Maximum) Holds(values []int64) bool {
	top := int64(math.MinInt64)
	for _, v := range c.List {
		top = max(top, v.at(values))
	}
	return top == c.Result.at(values)
}

// Operation makes Result equal A Op B, where Op is a product, quotient, remainder or power.
type Operation struct {
	Op           ir.Op
	A, B, Result Var
}

func (c *Operation) EachOperand(visit func(*Var)) {
	visit(&c.A)
	visit(&c.B)
	visit(&c.Result)
}

func (c *Operation) Holds(values []int64) bool {
	result, defined := ir.Apply(c.Op, c.A.Expr(), c.B.Expr()).Eval(values)
	return defined && result == values[c.Result]
}

// Element makes Result equal List[Index].
type Element struct {
	Index  Shifted
	List   []Var
	Result Var
}

func (c *Element) EachOperand(visit func(*Var)) {
	visit(&c.Index.Var)
	eachVar(visit, c.List)
	visit(&c.Result)
}

func (c *Element) Holds(values []int64) bool {
	at, _ := c.Index.Eval(values)
	return at >= 0 && at < int64(len(c.List)) && values[c.List[at]] == values[c.Result]
}

// Lookup makes Result equal Values[Index]. Values may be shared, and is only read.
type Lookup struct {
	Index  Shifted
	Values []int64
	Result Var
}

func (c *Lookup) EachOperand(visit func(*Var)) {
	visit(&c.Index.Var)
	visit(&c.Result)
}

func (c *Lookup) Holds(values []int64) bool {
	at, _ := c.Index.Eval(values)
	return at >= 0 && at < int64(len(c.Values)) && c.Values[at] == values[c.Result]
}

// NValues makes Result the number of distinct values outside Except that List takes.
type NValues struct {
	List   []Var
	Except ir.Domain
	Result Var
}

func (c *NValues) EachOperand(visit func(*Var)) {
	eachVar(visit, c.List)
	visit(&c.Result)
}

func (c *NValues) Holds(values []int64) bool {
	return Without(ir.DomainOf(valuesOf(c.List, values)...), c.Except).Size() == values[c.Result]
}

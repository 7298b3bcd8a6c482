package ir

import (
	"fmt"
	"iter"
	"slices"
	"sync/atomic"
)

// Problem is variables, constraints and objectives.
type Problem struct {
	Source      string // the file's name, for messages; empty for a built model
	Vars        []Variable
	Arrays      []Array
	Symbols     []string // a symbolic variable's values index this
	Constraints []Constraint
	Objectives  []Objective // several are lexicographic, most important first
	Search      []Phase     // the modeller's search, phase after phase
	Restart     Restart     // the modeller's restart schedule
	Decisions   []int       // variables that the modeller says define the rest
	Hint        []Assignment
	Fractions   Fractions // only for reading and printing values
	Scale       *Scale    // likewise, for the first objective; nil if its values are the user's
	// Curtailed, if not nil, is set once a function that the problem keeps has given a value past
	// its assumed range. The search then leaves out solutions, and proves nothing.
	Curtailed *atomic.Bool
}

// Variable is an integer variable.
type Variable struct {
	Name     string
	Domain   Domain // may be empty, which leaves the problem without solutions
	Symbolic bool
	Hidden   bool // made by a reader or builder: solutions neither show it nor differ by it
	// The problem puts no bound on an open side: that end of Domain is only assumed.
	// A race takes Domain as it is, and package solve looks past it.
	OpenBelow, OpenAbove bool
}

// IsOpen reports whether an end of the domain is only assumed.
func (x *Variable) IsOpen() bool { return x.OpenBelow || x.OpenAbove }

// Admits reports whether the variable may take the value, also past an assumed end.
func (x *Variable) Admits(v int64) bool {
	return x.Domain.Contains(v) ||
		x.OpenBelow && v >= -Limit && v < x.Domain.Min() ||
		x.OpenAbove && v <= Limit && v > x.Domain.Max()
}

// IsOpen reports whether any variable has an assumed range.
func (p *Problem) IsOpen() bool {
	return slices.ContainsFunc(p.Vars, func(x Variable) bool { return x.IsOpen() })
}

// Array groups variables under one name.
type Array struct {
	Name string
	Dims []int
	Vars []int // indices in row-major order; -1 where the array has no variable
}

// Constraint is one constraint as the user wrote it.
type Constraint struct {
	Body Body
	Kind string // the source's word for it, such as "sum"
	Name string // the user's name for it, if any
	Line int    // 0 for a built model
}

// Objective is an expression to minimise or maximise. An assignment that leaves
// it undefined is not a solution.
type Objective struct {
	Expr     *Expr
	Maximize bool
	Line     int
}

// Cost returns the objective's value in a solution, negated if it is maximised.
func (o Objective) Cost(solution []int64) int64 {
	value, _ := o.Expr.Eval(solution)
	if o.Maximize {
		return -value
	}
	return value
}

// Assignment gives one variable a value.
type Assignment struct {
	Var   int
	Value int64
}

// Phase is one step of a modeller's search. The choices carry their FlatZinc
// names, such as "first_fail" and "indomain_min".
type Phase struct {
	Vars                   []int
	VarChoice, ValueChoice string
}

// Restart is a modeller's restart schedule, in conflicts.
type Restart struct {
	Kind  string // "" (unsaid), "none", "constant", "linear", "geometric" or "luby"
	Scale int64
	Base  float64 // the growth factor of "geometric"
}

// Handle holds a Problem where only this module can reach it. The public
// model.Model is defined as a Handle, and converts to and from one.
type Handle struct {
	problem *Problem
	err     error
	names   nameIndex
	soft    []Soft
	notes   notes
}

// NewHandle wraps a problem.
func NewHandle(p *Problem) *Handle { return &Handle{problem: p} }

// Problem returns the problem, and the first mistake made in building it.
func (h *Handle) Problem() (*Problem, error) {
	if h.problem == nil {
		h.problem = &Problem{}
	}
	return h.problem, h.err
}

// Reject records a modelling mistake, unless an earlier one is recorded.
func (h *Handle) Reject(err error) {
	if h.err == nil {
		h.err = err
	}
}

// Declarations yields the variables that pass a test, in order: as their array if it
// is whole and shares none with an earlier one, or else alone, as an array without Dims.
func (p *Problem) Declarations(keep func(x int) bool) iter.Seq[Array] {
	arrayOf := make([]int32, len(p.Vars)) // 1 + an index in p.Arrays
	for k, a := range p.Arrays {
		if slices.ContainsFunc(a.Vars, func(x int) bool { return x >= 0 && (!keep(x) || arrayOf[x] != 0) }) {
			continue
		}
		for _, x := range a.Vars {
			if x >= 0 {
				arrayOf[x] = int32(k + 1)
			}
		}
	}
	return func(yield func(Array) bool) {
		listed, goOn := make([]bool, len(p.Arrays)), true
		for x := 0; goOn && x < len(p.Vars); x++ {
			if k := arrayOf[x] - 1; k < 0 && keep(x) {
				goOn = yield(Array{Name: p.Vars[x].Name, Vars: []int{x}})
			} else if k >= 0 && !listed[k] {
				listed[k], goOn = true, yield(p.Arrays[k])
			}
		}
	}
}

// Scope returns the distinct variables of a body, in increasing order.
func Scope(b Body) []int {
	var scope []int
	for _, e := range Operands(b) {
		e.EachVar(func(x int) { scope = append(scope, x) })
	}
	slices.Sort(scope)
	return slices.Compact(scope)
}

// Error is a fault at a place in the input.
type Error struct {
	Source      string
	Line        int
	Cause       string
	Unsupported bool // the input is legal, but asks for something that Regatta lacks
}

func (e *Error) Error() string {
	switch {
	case e.Source == "" && e.Line == 0:
		return e.Cause
	case e.Line == 0:
		return e.Source + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.Source, e.Line, e.Cause)
}

// Label names the constraint in a message.
func (c *Constraint) Label() string {
	if c.Name == "" {
		return c.Kind
	}
	return fmt.Sprintf("%s %q", c.Kind, c.Name)
}

func (p *Problem) errorAt(line int, format string, args ...any) *Error {
	return &Error{Source: p.Source, Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Check returns the first thing that the full assignment violates, or nil.
func (p *Problem) Check(values []int64) error {
	if len(values) != len(p.Vars) {
		return p.errorAt(0, "%d values for %d variables", len(values), len(p.Vars))
	}
	validated := true
	for i := range p.Vars {
		if x := &p.Vars[i]; !x.Domain.Contains(values[i]) {
			if !x.Admits(values[i]) {
				return p.errorAt(0, "%d is not in the domain of %s", values[i], x.Name)
			}
			validated = false
		}
	}
	if !validated {
		if err := p.ValidateAt(values); err != nil {
			return err
		}
	}
	for i := range p.Constraints {
		if c := &p.Constraints[i]; !c.Body.Holds(values) {
			return p.errorAt(c.Line, "%s is violated", c.Label())
		}
	}
	for _, o := range p.Objectives {
		if _, defined := o.Expr.Eval(values); !defined {
			return p.errorAt(o.Line, "the objective is undefined")
		}
	}
	return nil
}

// IsCurtailed reports whether a search may have left out solutions, so that its proofs do not hold.
func (p *Problem) IsCurtailed() bool { return p.Curtailed != nil && p.Curtailed.Load() }

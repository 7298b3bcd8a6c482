package model

import (
	"context"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// Model is a problem: variables, constraints and objectives. One goroutine at a
// time may add to it. While none does, any number may use it.
type Model ir.Handle

// New returns an empty model.
func New() *Model { return (*Model)(ir.NewHandle(&ir.Problem{})) }

func (m *Model) handle() *ir.Handle { return (*ir.Handle)(m) }

func (m *Model) problem() *ir.Problem {
	p, _ := m.handle().Problem()
	return p
}

// Err returns the first mistake made in building the model, or nil.
func (m *Model) Err() error {
	_, err := m.handle().Problem()
	return err
}

// Add requires the constraints to hold.
func (m *Model) Add(constraints ...Constraint) { m.addAt(m.callersLine(), constraints...) }

func (m *Model) addAt(line int, constraints ...Constraint) {
	p := m.problem()
	for _, c := range constraints {
		b := builder{name: "Add", owner: m.handle()}
		r := b.rule(c)
		if b.mistake != nil {
			m.handle().Reject(b.mistake)
			continue
		}
		body := r.body
		if m.handle().HasOptionalPlaces() {
			body = m.allowingLeftOut(body)
		}
		p.Constraints = append(p.Constraints, ir.Constraint{Body: body, Kind: r.kind, Name: r.name, Line: line})
	}
}

// Minimize asks for the least value of e. Each further objective only breaks
// the ties that those before it leave.
func (m *Model) Minimize(e Expr) { m.optimize("Minimize", e, false, m.callersLine()) }

// Maximize is [Model.Minimize] for the greatest value.
func (m *Model) Maximize(e Expr) { m.optimize("Maximize", e, true, m.callersLine()) }

func (m *Model) optimize(name string, e Expr, maximize bool, line int) {
	p, b := m.problem(), builder{name: name, owner: m.handle()}
	objective := ir.Objective{Expr: b.one(e), Maximize: maximize, Line: line}
	if b.mistake != nil {
		m.handle().Reject(b.mistake)
		return
	}
	if m.handle().HasOptionalPlaces() {
		objective.Expr = m.handle().ZeroIfLeftOut(objective.Expr)
	}
	p.Objectives = append(p.Objectives, objective)
}

// callersLine returns the line that called an exported method, so that messages
// about a constraint can point at it. A problem has one source file: the first
// to add to it. Calls from other files get 0.
func (m *Model) callersLine() int {
	_, path, line, known := runtime.Caller(2)
	p, file := m.problem(), filepath.Base(path)
	if known && p.Source == "" {
		p.Source = file
	}
	if p.Source != file {
		return 0
	}
	return line
}

// Assignment gives values to variables.
type Assignment map[Expr]int64

// Check returns nil if the assignment, which must cover every variable, is a
// solution, and otherwise the first thing that it violates. It evaluates the
// constraints from their definitions, and shares no code with the solver.
func (m *Model) Check(a Assignment) error {
	p, err := m.handle().Problem()
	if err != nil {
		return err
	}
	_, overflow := ranges.Representable(context.Background(), p)
	if overflow != nil && !p.IsOpen() {
		return overflow
	}
	values := make([]int64, len(p.Vars))
	others := len(a)
	for x := range values {
		value, given := a[m.variable(x)]
		switch d := m.handle().Derivation(x); {
		case given:
			others--
		case d != nil:
			value, _ = d.Value(values) // where it has none, a constraint is violated
		default:
			return fmt.Errorf("the assignment has no value for %s", p.Vars[x].Name)
		}
		values[x] = value
	}
	if others > 0 {
		return fmt.Errorf("the assignment has %d keys that are not variables of the model", others)
	}
	if overflow != nil && p.ValidateAt(values) != nil { // an assumed range may be wider than it need be
		return overflow
	}
	return p.Check(values)
}

// Vars returns the variables, in the order of their declaration.
func (m *Model) Vars() []Expr {
	var vars []Expr
	for x, v := range m.problem().Vars {
		if !v.Hidden {
			vars = append(vars, m.variable(x))
		}
	}
	return vars
}

// Var returns the variable with the name, such as "x" or "grid[2][0]".
func (m *Model) Var(name string) (Expr, bool) {
	if x, found := m.handle().VarNamed(name); found {
		return m.variable(x), true
	}
	return Expr{}, false
}

// Array returns the variables of the array with the name, row after row. It
// leaves out the cells that a file did not define.
func (m *Model) Array(name string) ([]Expr, bool) {
	a := m.handle().ArrayNamed(name)
	if a == nil {
		return nil, false
	}
	vars := make([]Expr, 0, len(a.Vars))
	for _, x := range a.Vars {
		if x >= 0 {
			vars = append(vars, m.variable(x))
		}
	}
	return vars, true
}

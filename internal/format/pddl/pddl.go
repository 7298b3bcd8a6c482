// Package pddl reads planning problems in PDDL 2.1, and plans for them. It takes ADL
// with durative actions of fixed duration, action costs and timed initial literals,
// and refuses the rest by name. Names are kept in lower case.
package pddl

import (
	"math/big"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Equality is the predicate of (= a b).
const Equality = "="

// totalCost is the one function that an action may change.
const totalCost = "total-cost"

// rootType is the type of every object.
const rootType = "object"

// Domain is what a domain file declares.
type Domain struct {
	Name    string
	Source  string // the file, for messages
	Actions []*Action

	parents    map[string][]string // of each type
	constants  objects
	predicates map[string][]Parameter
	functions  map[string][]Parameter
}

// TimeModel is a reading of how actions may lie in time.
type TimeModel uint8

// The readings.
const (
	// Standard is PDDL 2.1: conditions and effects count at the moments that they name.
	Standard TimeModel = iota
	// CPT has each action need its conditions when it starts, and give its effects
	// when it ends. Actions that interfere do not overlap, and a plain one lasts 1.
	CPT
)

// UsesSnaps reports whether the model reads the problem otherwise than CPT does. Without
// durative actions and timed literals, both count parallel steps.
func (m TimeModel) UsesSnaps(p *Problem) bool {
	isDurative := func(a *Action) bool { return a.Duration != nil }
	return m == Standard && (len(p.Timed) > 0 || slices.ContainsFunc(p.Domain.Actions, isDurative))
}

// Admits returns an *ir.Error if the problem has something that the model has no reading of.
func (m TimeModel) Admits(p *Problem) error {
	if m == CPT && len(p.Timed) > 0 {
		return &ir.Error{Source: p.Source, Cause: "timed initial literals are not supported under the time model cpt", Unsupported: true}
	}
	return nil
}

// Problem is a problem file, read against its domain.
type Problem struct {
	Domain  *Domain
	Source  string
	Objects []string // the domain's constants too
	Init    []Atom
	Values  map[string]*big.Rat // of the functions, by Atom.String
	Timed   []TimedLiteral      // in order of time
	Goal    []Formula
	// InitialCost is what the actions' costs add to. It is nil unless the metric is the total cost.
	InitialCost *big.Rat

	types map[string][]string // of each object, with all their ancestors
}

// TimedLiteral is a change that happens at a set time, whatever the plan does.
type TimedLiteral struct {
	Literal
	Time *big.Rat
}

// Parameter is a variable that stands for an object of any of the types.
type Parameter struct {
	Name  string
	Types []string
}

// Atom is a predicate, function or action with its arguments: objects, or
// parameters, which start with a question mark.
type Atom struct {
	Name string
	Args []string
}

func (a Atom) String() string {
	if len(a.Args) == 0 {
		return "(" + a.Name + ")"
	}
	return "(" + a.Name + " " + strings.Join(a.Args, " ") + ")"
}

// Moment is when a condition is required, or an effect happens.
type Moment uint8

// The moments. All of a plain action is AtStart.
const (
	AtStart Moment = iota
	OverAll
	AtEnd
)

// Literal is a condition or an effect.
type Literal struct {
	Atom
	Negated bool
	When    Moment
}

// Formula is a condition in which only atoms are negated. It is a literal if that has a
// name. Otherwise all its parts must hold, for all objects in place of its variables.
// A formula and its parts have the same moment.
type Formula struct {
	Literal
	Any       bool // one part is enough, for one choice of objects
	Variables []Parameter
	Parts     []Formula
}

// IsLiteral reports whether the formula is only a literal.
func (f *Formula) IsLiteral() bool { return f.Name != "" }

// Effect is what an action does for all objects in place of the variables, where all
// the conditions hold. No condition is later than a literal.
type Effect struct {
	Variables  []Parameter
	Conditions []Formula
	Literals   []Literal
	Costs      []*Expression // added to the total cost
}

// Action is a schema, whose parameters any objects of their types may fill.
type Action struct {
	Name       string
	Line       int
	Parameters []Parameter
	Duration   *Expression // nil for a plain action
	Conditions []Formula
	Effects    []Effect // the first has no variables and no conditions
}

// Expression is a number, a function's value, or arithmetic on operands.
type Expression struct {
	Number   *big.Rat
	Function *Atom
	Operator string // + - * or /; a minus may have a single operand
	Operands []*Expression
}

// IsA reports whether there is such an object, and it has one of the types.
func (p *Problem) IsA(object string, types []string) bool {
	return slices.ContainsFunc(p.types[object], func(t string) bool { return slices.Contains(types, t) })
}

// ObjectsOf returns the objects that have one of the types, in order.
func (p *Problem) ObjectsOf(types []string) []string {
	return slices.DeleteFunc(slices.Clone(p.Objects), func(object string) bool { return !p.IsA(object, types) })
}

// Has reports whether there is such an object.
func (p *Problem) Has(object string) bool { return p.types[object] != nil }

// Evaluate returns the value of e, which the caller must not change, when bind
// gives the object for each argument. It is nil if the problem leaves a function
// undefined there, or a divisor is zero.
func (p *Problem) Evaluate(e *Expression, bind func(Atom) Atom) *big.Rat {
	if e.Number != nil {
		return e.Number
	}
	if e.Function != nil {
		return p.Values[bind(*e.Function).String()]
	}
	result := new(big.Rat)
	for i, operand := range e.Operands {
		value := p.Evaluate(operand, bind)
		switch {
		case value == nil:
			return nil
		case i == 0 && len(e.Operands) > 1:
			result.Set(value)
		case e.Operator == "+":
			result.Add(result, value)
		case e.Operator == "-":
			result.Sub(result, value)
		case e.Operator == "*":
			result.Mul(result, value)
		case value.Sign() == 0:
			return nil
		default:
			result.Quo(result, value)
		}
	}
	return result
}

// Package compile chooses the propagators for each item of a flat model.
package compile

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// Flavour is the kind of search that a network is made for.
type Flavour uint8

const (
	// ForMAC tabulates small expressions, for arc consistency.
	ForMAC Flavour = iota
	// ForLearning prefers clauses and bounds, which explain well, and gives
	// small resources ordering Booleans.
	ForLearning
)

// Program is a compiled problem. It is only read, by any number of engines.
type Program struct {
	Problem *ir.Problem
	Flavour Flavour
	Net     *engine.Network
	// Keeps says which of the problem's solutions the network has.
	Keeps presolve.Keep
	// Separable says that the problem is worth giving to [Separate].
	Separable bool
	// Flat is the model that Net enforces. Its variables are the first of Net's. That
	// of a huge problem has no items.
	Flat *flat.Model
	// Structure is that of Flat.
	Structure *structure.Structure
	// Vars maps the problem's variables. Those known to be equal share one, and
	// those that presolve eliminated have engine.Zero.
	Vars []engine.Var
	// Common is the number of leading variables, Vars and Cost among them, that
	// mean the same in both flavours.
	Common engine.Var
	// Cost is the first objective, negated if that is maximised, or engine.NoVar.
	Cost engine.Var
	// CostTerms is Cost, less a constant, as a sum.
	CostTerms []Term
	// Canonical switches on the constraints that only break symmetry.
	Canonical engine.Lit
	// Primary is the variables of the problem that others are not known to define.
	Primary []engine.Var
	// Orders is the Booleans that order two tasks.
	Orders []Order
	// Starts is the variables that are the start of a task.
	Starts []engine.Var
	// Origins gives, for each constraint of Net, the problem's constraint that
	// it came from, or -1.
	Origins []int32

	plan *Plan
}

type (
	// Term is Coef times Var.
	Term = flat.Term
	// Order is a Boolean that orders two tasks.
	Order = flat.Order
)

func newProgram(plan *Plan, m *flat.Model, flavour Flavour) *Program {
	p := &Program{
		Problem: plan.Problem, Flavour: flavour, Keeps: plan.keep, Net: engine.NewNetwork(), Flat: m, Structure: structure.Of(m), Vars: searched(m),
		Common: engine.Var(len(plan.Model.Domains)), Cost: m.Cost, Canonical: m.Canonical, Orders: m.Orders,
		Separable: plan.Report.Separable, plan: plan,
	}
	p.CostTerms = p.Structure.Cost().Parts
	for x, primary := range m.Primary {
		if primary && !m.Fixed(engine.Var(x)) {
			p.Primary = append(p.Primary, engine.Var(x))
		}
	}
	return p
}

// searched returns the model's Vars, with Zero for each that is eliminated.
func searched(m *flat.Model) []engine.Var {
	if len(m.Eliminated) == 0 {
		return m.Vars
	}
	gone := make([]bool, len(m.Domains))
	for _, e := range m.Eliminated {
		gone[e.Var] = true
	}
	vars := make([]engine.Var, len(m.Vars))
	for i, x := range m.Vars {
		if !gone[x] {
			vars[i] = x
		}
	}
	return vars
}

// Eliminated reports whether the network lacks a variable of the problem. Its value
// then follows from those of the others.
func (p *Program) Eliminated(variable int) bool { return p.Vars[variable] == engine.Zero }

// Values returns the problem's assignment from an engine whose variables are fixed.
func (p *Program) Values(e *engine.Engine) []int64 {
	if p.Flat != nil && len(p.Flat.Eliminated) > 0 {
		values := make([]int64, p.Common)
		for x := range p.Common {
			values[x] = e.Min(x)
		}
		return p.Flat.Restore(values)
	}
	return collect.Map(p.Vars, e.Min)
}

// Extended returns the program with propagators of one search's own; see engine.Network.Extended.
func (p *Program) Extended(add func(*engine.Network)) *Program {
	x := *p
	x.Net = p.Net.Extended(add)
	added := slices.Repeat([]int32{int32(flat.NoOrigin)}, x.Net.Propagators()-p.Net.Propagators())
	x.Origins = slices.Concat(p.Origins[:p.Net.Propagators()], added, p.Origins[p.Net.Propagators():])
	return &x
}

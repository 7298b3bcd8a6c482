package portfolio

import (
	"errors"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

// Near solves again after a change, and stays close to a solution from before it.
// That solution is the hint, and the number of variables that differ from it is one
// more objective, after the model's own. [Over] chooses which variables count.
// If that solution still holds, nothing changes unless the cost improves. The changes get
// part of the effort even if the cost is never proved optimal, or a target or gap is reached.
//
// Variables are matched by name, so the model may have been built anew. To put few
// changes first, or to limit them, use [Solution.Changes] in the model.
func Near(previous *Solution) Option {
	return setting("Near", previous != nil, "a solution", func(q *question) { q.near = previous })
}

// Changes returns an expression that counts the variables whose value is not the
// one that the variable of the same name has in this solution. They may belong to
// another model. One that has no namesake here does not count.
func (s *Solution) Changes(variables ...model.Expr) model.Expr {
	var changed []model.Expr
	for _, e := range variables {
		node, owner, mistake := ir.Term(e).Open()
		if mistake == nil && node.Op != ir.OpVar {
			mistake = &ir.Error{Cause: "Changes got an expression that is not a variable"}
		}
		if mistake != nil {
			return model.Expr(ir.Spoiled(mistake))
		}
		p, _ := owner.Problem()
		if value, known := s.valueFor(p, int(node.Value)); known {
			changed = append(changed, model.Ne(e, value))
		}
	}
	return model.Sum(changed...)
}

// valueFor returns the value that the solution has for a variable of any problem.
func (s *Solution) valueFor(p *ir.Problem, x int) (value int64, known bool) {
	own, v := s.solver.problem, &p.Vars[x]
	namesake, found := s.solver.names.VarNamed(v.Name)
	if !found || !s.has(namesake) || v.Hidden || own.Vars[namesake].Symbolic != v.Symbolic {
		return 0, false
	}
	if v.Symbolic { // -1 for a symbol that is gone, from which every value differs
		return int64(slices.Index(p.Symbols, own.Symbols[s.values[namesake]])), true
	}
	return s.values[namesake], true
}

// stayNear turns the question into one about the model with its further objective.
func (q *question) stayNear() error {
	if q.config.All {
		return errors.New("solutions cannot be listed or counted with Near, which adds an objective")
	}
	p := q.solver.problem
	var hint, counted []ir.Assignment
	for x := range p.Vars {
		// A hidden variable has no name to match, but within one model it has its number.
		if p.Vars[x].Hidden && q.near.solver.handle == q.solver.handle && x < len(q.near.values) && q.near.has(x) {
			hint = append(hint, ir.Assignment{Var: x, Value: q.near.values[x]})
		}
		value, known := q.near.valueFor(p, x)
		if !known {
			continue
		}
		hint = append(hint, ir.Assignment{Var: x, Value: value})
		if _, chosen := slices.BinarySearch(q.config.Over, x); chosen || q.config.Over == nil {
			counted = append(counted, hint[len(hint)-1])
		}
	}
	if q.hint == nil {
		q.hint = hint
	}
	q.solver = q.solver.extended(nil, ir.Objective{Expr: differences(counted)})
	q.near, q.goal.Near = nil, true
	return nil
}

// differences counts the variables that do not have the values given.
func differences(from []ir.Assignment) *ir.Expr {
	count := ir.Apply(ir.OpAdd)
	for _, a := range from {
		count.Args = append(count.Args, ir.Apply(ir.OpNe, ir.Var(a.Var), ir.Const(a.Value)))
	}
	return count
}

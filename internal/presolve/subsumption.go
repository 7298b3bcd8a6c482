package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// subsumeClauses drops each clause that another implies, and each literal that
// resolution with another shows to be idle. It keeps every solution.
func subsumeClauses(p *edit.Editor) {
	const passes, mostWork, longest = 8, 1 << 22, 16
	if len(p.Clauses) < 2 || p.PassWork > mostWork {
		return
	}
	budget := p.Allowance(passes, mostWork)
	clauses := p.FindUses(&flat.Model{Clauses: p.Clauses})
	signatures := make([]uint64, len(p.Clauses))
	for i, c := range p.Clauses {
		for _, l := range c.Lits {
			signatures[i] |= 1 << (l.Var % 64)
		}
	}
	dropped := make([]bool, len(p.Clauses))
	for i := 0; i < len(p.Clauses) && budget > 0; i++ {
		short := p.Clauses[i].Lits
		if dropped[i] || len(short) == 0 || len(short) > longest {
			continue
		}
		rarest := slices.MinFunc(short, func(a, b flat.Lit) int { return len(clauses.Of(a.Var)) - len(clauses.Of(b.Var)) })
		budget -= len(clauses.Of(rarest.Var))
		for _, in := range clauses.Of(rarest.Var) {
			long := &p.Clauses[in.Index]
			if signatures[i]&^signatures[in.Index] != 0 || int(in.Index) == i || dropped[in.Index] || len(long.Lits) < len(short) {
				continue
			}
			budget -= len(long.Lits)
			dropped[in.Index] = subsume(p, short, long)
		}
	}
	p.DropClauses(dropped)
}

// subsume reports whether short implies long. If it nearly does, it may shorten long.
func subsume(p *edit.Editor, short []flat.Lit, long *flat.Clause) bool {
	idle := -1
	for _, l := range short {
		if slices.ContainsFunc(long.Lits, func(m flat.Lit) bool { return implies(l, m) }) {
			continue
		}
		if idle >= 0 {
			return false
		}
		idle = slices.IndexFunc(long.Lits, func(m flat.Lit) bool { return implies(l, m.Not()) })
		if idle < 0 {
			return false
		}
	}
	if idle < 0 {
		return true
	}
	// The other literals of short must not lean on the one that goes.
	if !slices.ContainsFunc(short, func(l flat.Lit) bool { return implies(l, long.Lits[idle]) }) {
		long.Lits = slices.Delete(long.Lits, idle, idle+1)
		for _, l := range long.Lits {
			p.Touch(l.Var)
		}
		p.Changes++
	}
	return false
}

package flattest

import "github.com/regatta-solver/regatta/internal/flat"

// Checks is the items of a model, by their last variable.
type Checks []flat.Model

// Pass reports whether the items hold whose last variable is x.
func (c Checks) Pass(x flat.Var, values []int64) bool { return c[x].Holds(values) }

// ChecksOf reads the items of a model.
func ChecksOf(m *flat.Model) Checks {
	last := map[flat.Item]flat.Var{}
	m.EachUse(func(in flat.Item, x flat.Var) { last[in] = max(last[in], x) })
	checks := make(Checks, len(m.Domains))
	for kind, n := range m.Lengths() {
		for i := range n {
			in := flat.Item{Index: int32(i), Kind: flat.ItemKind(kind)}
			checks[last[in]].Take(m, in.Kind, i)
		}
	}
	return checks
}

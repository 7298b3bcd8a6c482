package structure

import "github.com/regatta-solver/regatta/internal/flat"

// Knapsacks returns the inequalities that have most of the terms of the cost's floor, and are
// small. An equation gives two. Those that tie the cost itself to its terms do not count.
func (s *Structure) Knapsacks() []flat.Row {
	type knapsacks []flat.Row
	return Once(s, func() (found knapsacks) {
		m, cost := s.model, s.Cost()
		for _, r := range m.Rows {
			if r.When != flat.True() || r.Relation == flat.Differs || 2*len(r.Terms) <= len(cost.Floor.Terms) {
				continue
			}
			shared := 0
			for _, t := range r.Terms {
				if flat.Coefficient(cost.Floor.Terms, t.Var) != 0 {
					shared++
				}
			}
			if 2*shared <= len(cost.Floor.Terms) || cost.occursIn(&r) || m.Magnitude(r.Sum()) > flat.Small {
				continue
			}
			found = append(found, flat.Row{Terms: r.Terms, Constant: r.Constant})
			if r.Relation == flat.Equal {
				found = append(found, flat.Row{Terms: flat.Negated(r.Terms), Constant: -r.Constant})
			}
		}
		return found
	})
}

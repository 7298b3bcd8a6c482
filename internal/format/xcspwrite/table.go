package xcspwrite

import (
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// tableGroups gathers the tables without a name by their tuples, so that those
// are written once.
type tableGroups struct {
	relations []relation // in the order of their first use
	scopes    map[relation][]string
}

type relation struct {
	tuples    *ir.Tuples
	conflicts bool
}

func (r relation) child() string {
	tag := "supports"
	if r.conflicts {
		tag = "conflicts"
	}
	cells := collect.Map(r.tuples.Cells, func(v int64) string {
		if v == ir.Star {
			return "*"
		}
		return integer(v)
	})
	return child(tag, tuples(cells, r.tuples.Arity))
}

func (w *writer) table(c *constraint.Table[*ir.Expr]) bool {
	r, scope := relation{c.Tuples, c.Conflicts}, strings.Join(w.vars(c.List), " ")
	if w.label != "" {
		w.main("extension", "", child("list", scope), r.child())
		return true
	}
	g := &w.tables
	if g.scopes == nil {
		g.scopes = map[relation][]string{}
	}
	if g.scopes[r] == nil {
		g.relations = append(g.relations, r)
	}
	g.scopes[r] = append(g.scopes[r], scope)
	return true
}

func (w *writer) writeTables() {
	for _, r := range w.tables.relations {
		scopes := w.tables.scopes[r]
		if len(scopes) == 1 {
			w.element("extension", "", child("list", scopes[0]), r.child())
			continue
		}
		parameters := make([]string, r.tuples.Arity)
		for k := range parameters {
			parameters[k] = "%" + strconv.Itoa(k)
		}
		content := []string{child("extension", child("list", parameters...), r.child())}
		for _, scope := range scopes {
			content = append(content, "\n     ", child("args", scope))
		}
		w.element("group", "", content...)
	}
}

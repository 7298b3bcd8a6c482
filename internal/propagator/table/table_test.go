package table

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// tableSpread returns a variable over part of -1..size-2 times stride, which
// spreads few values over several words.
func tableSpread(g *proptest.Gen, size, stride int64) engine.Var {
	values := []int64{(g.Rand.Int64N(size) - 1) * stride}
	for v := range size {
		if g.Rand.IntN(6) > 0 {
			values = append(values, (v-1)*stride)
		}
	}
	return g.Net.NewVar(ir.DomainOf(values...))
}

func tableRandom(g *proptest.Gen, arity, rows int, size, stride int64, stars bool) ([]engine.Var, *ir.Tuples) {
	vars, tuples := make([]engine.Var, arity), &ir.Tuples{Arity: arity}
	for i := range vars {
		if i > 0 && g.Rand.IntN(15) == 0 {
			vars[i] = vars[g.Rand.IntN(i)]
		} else {
			vars[i] = tableSpread(g, size, stride)
		}
	}
	for range arity * g.Rand.IntN(rows+1) {
		cell := (g.Rand.Int64N(size) - 1) * stride
		if stars && g.Rand.IntN(6+rows/4) == 0 {
			cell = ir.Star
		}
		tuples.Cells = append(tuples.Cells, cell)
	}
	return vars, tuples
}

func TestTableAgainstBruteForce(t *testing.T) {
	for _, c := range []struct {
		name               string
		cases, arity, rows int
		size, stride       int64
	}{
		{"binary", 200, 2, 40, 7, 1},
		{"binary that fills a word", 60, 2, 300, 22, 3},
		{"binary of several words", 150, 2, 150, 12, 23},
		{"binary without a matrix", 40, 2, 25, 5, 7000},
		{"ternary", 200, 3, 60, 4, 1},
		{"ternary of several words", 60, 3, 100, 5, 40},
		{"ternary that fills a cube", 30, 3, 300, 6, 3},
		{"packed ternary", 60, 3, 100, 5, 5},
		{"packed in several words", 30, 4, 200, 4, 13},
		{"Boolean", 100, 6, 60, 2, 1},
		{"many rows", 16, 4, 900, 6, 1},
		{"many rows of several words", 12, 4, 900, 6, 17},
	} {
		t.Run(c.name, func(t *testing.T) {
			proptest.Check(t, c.cases, func(g *proptest.Gen) {
				stars, conflicts := g.Rand.IntN(3) == 0, g.Rand.IntN(2) == 0
				vars, tuples := tableRandom(g, c.arity, c.rows, c.size, c.stride, stars)
				new(Tables).Add(g.Net, vars, tuples, conflicts)
				g.Expect(&constraint.Table[*ir.Expr]{List: g.Exprs(vars...), Tuples: tuples, Conflicts: conflicts})
				if !stars || !conflicts || c.arity == 2 && c.stride < 100 {
					g.ExpectDomainConsistent()
				}
			})
		})
	}
}

func TestTableWithoutMasks(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		conflicts := g.Rand.IntN(2) == 0
		vars, tuples := tableRandom(g, 3, 70, 4, 1+40*g.Rand.Int64N(2), !conflicts)
		scope, columns := tableScope(g.Net, vars)
		r := tableProject(g.Net, vars, scope, columns, tuples)
		r.sort()
		r.numberValues()
		r.buildLists()
		switch {
		case r.arity == 0:
			tableCompile(r, conflicts)(g.Net, scope)
		case conflicts:
			r.addNegative(g.Net, scope)
		default:
			r.addSTR(g.Net, scope)
		}
		g.Expect(&constraint.Table[*ir.Expr]{List: g.Exprs(vars...), Tuples: tuples, Conflicts: conflicts})
		g.ExpectDomainConsistent()
	})
}

func TestTablesThatShareTuplesAndVariables(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		arity := 2 + g.Rand.IntN(2)
		vars, tuples := tableRandom(g, arity, 8*arity*arity, 4, 1, false)
		vars = append(vars, g.Net.NewVar(ir.Range(-1, 2)), g.Net.NewVar(ir.Range(-1, 2)))
		var tables Tables
		for range 3 {
			list, conflicts := make([]engine.Var, arity), g.Rand.IntN(4) == 0
			for i := range list {
				list[i] = vars[g.Rand.IntN(len(vars))]
			}
			tables.Add(g.Net, list, tuples, conflicts)
			g.Expect(&constraint.Table[*ir.Expr]{List: g.Exprs(list...), Tuples: tuples, Conflicts: conflicts})
		}
	})
}

func tableVars(net *engine.Network, n int, hi int64) []engine.Var {
	vars := make([]engine.Var, n)
	for i := range vars {
		vars[i] = net.NewVar(ir.Range(0, hi))
	}
	return vars
}

func TestTablesCompileEqualShapesOnce(t *testing.T) {
	var tables Tables
	net, tuples := engine.NewNetwork(), &ir.Tuples{Arity: 3, Cells: []int64{0, 1, 2, 2, 1, 0}}
	automaton := &ir.Automaton{States: 1, Finals: []int32{0}, Transitions: []ir.Transition{{}}}
	for _, hi := range []int64{2, 2, 3, 2} {
		tables.Add(net, tableVars(net, 3, hi), tuples, false)
		tables.AddRegular(net, tableVars(net, 3, hi), automaton)
	}
	if len(tables.tables) != 2 || len(tables.graphs) != 2 {
		t.Errorf("compiled %d tables and %d graphs, want 2 of each", len(tables.tables), len(tables.graphs))
	}
}

// tableWantReason makes the decisions, and checks that lit follows for the given reason.
func tableWantReason(t *testing.T, net *engine.Network, decisions []engine.Lit, lit engine.Lit, want ...engine.Lit) {
	t.Helper()
	e := engine.New(net, nil)
	e.Record(0)
	ok := e.Propagate()
	for _, l := range decisions {
		e.Push()
		ok = ok && e.Set(l, engine.Decided()) && e.Propagate()
	}
	if !ok || !e.IsTrue(lit) {
		t.Fatalf("%v does not follow from %v", lit, decisions)
	}
	got := slices.DeleteFunc(e.AppendExplanation(nil, e.Position(lit), lit), func(l engine.Lit) bool { return e.Position(l) < 0 })
	if !slices.Equal(got, want) {
		t.Errorf("%v is explained by %v, want %v", lit, got, want)
	}
}

func TestTableExplanationsAreShort(t *testing.T) {
	for _, c := range []struct {
		name      string
		cells     []int64
		conflicts bool
		decision  engine.Lit
		want      engine.Lit
	}{
		{"assignment", []int64{0, 0, 1, 0, 5, 1, ir.Star, ir.Star, 0, 1, 1, 2}, false, engine.EQ(2, 3), engine.EQ(2, 3)},
		{"lifted bound", []int64{0, 0, 1, 0, 1, 1, ir.Star, ir.Star, 0, 0, 5, 2}, false, engine.GE(2, 4), engine.GE(2, 2)},
		{"hole", []int64{0, 3, 1, 1, 3, 1, ir.Star, ir.Star, 0, 0, 5, 2}, false, engine.NE(2, 3), engine.NE(2, 3)},
		{"widened box", []int64{0, 3, 1, 0, 4, 1, 0, 5, 1, 1, 3, 1, 1, 4, 1, 1, 5, 1}, true, engine.EQ(2, 4), engine.GE(2, 3)},
	} {
		t.Run(c.name, func(t *testing.T) {
			net := engine.NewNetwork()
			vars := []engine.Var{net.NewVar(ir.Range(0, 1)), net.NewVar(ir.Range(0, 5)), net.NewVar(ir.Range(0, 2))}
			new(Tables).Add(net, vars, &ir.Tuples{Arity: 3, Cells: c.cells}, c.conflicts)
			tableWantReason(t, net, []engine.Lit{c.decision}, engine.NE(vars[2], 1), c.want)
		})
	}
}

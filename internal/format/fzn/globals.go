package fzn

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (p predicates) global(name, signature string, weight int64, lower func(*call) ir.Body) *predicate {
	return p.add(predicate{name: "regatta_" + name, params: parseShapes(signature), global: lower, weight: weight})
}

// addGlobals defines the predicates that the MiniZinc library declares in
// regatta_natives.mzn. Each means just what its ir body means; the library adds
// the side conditions of MiniZinc's own definitions.
func (p predicates) addGlobals() {
	p.global("all_different", "Is", 1, func(c *call) ir.Body {
		return &constraint.AllDifferent[*ir.Expr]{List: c.array(0), Except: c.set(1)}
	})
	p.global("table", "IC", 1, (*call).table).shared = 2
	p.global("table_imp", "ICb", 1, func(c *call) ir.Body { return c.conditionalTable(false) }).shared = 2
	p.global("table_reif", "ICb", 2, func(c *call) ir.Body {
		return ir.All{c.conditionalTable(false), c.conditionalTable(true)}
	}).shared = 2
	p.global("short_table", "ICc", 1, (*call).shortTable).shared = 2
	p.global("regular", "IcsCcs", 1, (*call).regular).shared = 4
	p.global("automaton", "IcCSCcs", 1, (*call).automaton)
	p.global("cumulative", "IIIi", 1, (*call).cumulative)
	p.global("cumulative_opt", "IIIBi", 1, func(c *call) ir.Body {
		return &constraint.Cumulative[*ir.Expr]{Tasks: c.optionalTasks(c.array(2), 3), Capacity: c.term(4)}
	})
	p.global("disjunctive_opt", "IIB", 1, func(c *call) ir.Body {
		return &constraint.Disjunctive[*ir.Expr]{Tasks: c.optionalTasks(nil, 2)}
	})
	p.global("no_overlap", "cIIc", 4, (*call).noOverlap)
	p.global("circuit", "Icc", 1, func(c *call) ir.Body {
		return &constraint.Circuit[*ir.Expr]{Next: c.array(0), Base: c.fixed(1), MayBeEmpty: c.fixed(2) != 0}
	})
	p.global("inverse", "IcIc", 1, func(c *call) ir.Body {
		c.sameLength(0, 2)
		return &constraint.Channel[*ir.Expr]{X: c.array(0), XBase: c.fixed(1), Y: c.array(2), YBase: c.fixed(3)}
	})
	p.global("cardinality", "ICIc", 1, func(c *call) ir.Body {
		c.sameLength(1, 2)
		return &constraint.Cardinality[*ir.Expr]{List: c.array(0), Values: c.array(1), Occurs: c.array(2), Closed: c.fixed(3) != 0}
	})
	p.global("cardinality_within", "ICCCc", 1, (*call).cardinalityWithin)
	p.global("count", "Iii", wordsPerTerm, func(c *call) ir.Body {
		return c.equal(c.term(2), c.count(func(x *ir.Expr) *ir.Expr { return c.equal(x, c.term(1)) }))
	})
	p.global("among", "Isi", wordsPerTerm, func(c *call) ir.Body {
		return c.equal(c.term(2), c.count(func(x *ir.Expr) *ir.Expr { return ir.In(x, c.set(1)) }))
	})
	p.global("nvalue", "Ii", 1, func(c *call) ir.Body { return c.equal(c.term(1), ir.NValues(c.array(0), nil)) })
	p.global("bin_packing", "ICIcc", 1, func(c *call) ir.Body {
		c.sameLength(0, 1)
		c.require(!slices.ContainsFunc(c.ints(1), func(size int64) bool { return size < 0 }), "a size is negative")
		return &constraint.BinPacking[*ir.Expr]{Bins: c.array(0), Sizes: c.ints(1), Loads: c.array(2), Base: c.fixed(3), AtMost: c.fixed(4) != 0}
	})
	p.global("lex", "IIc", 1, (*call).lex)
	p.global("precede", "CI", 1, func(c *call) ir.Body {
		c.require(ir.DomainOf(c.ints(0)...).Size() == int64(c.length(0)), "a value is repeated")
		return &constraint.Precedence[*ir.Expr]{Values: c.ints(0), List: c.array(1)}
	})
	p.global("arg_max", "Ici", 10*wordsPerTerm, func(c *call) ir.Body { return c.firstExtreme(ir.OpMax) })
	p.global("arg_min", "Ici", 10*wordsPerTerm, func(c *call) ir.Body { return c.firstExtreme(ir.OpMin) })
	p.global("element", "icIi", 1, func(c *call) ir.Body {
		return c.equal(c.term(3), ir.Element(c.array(2), c.term(0), c.fixed(1)))
	})
	p.global("element_2d", "isisIi", 1, (*call).element2D)
}

func (c *call) count(test func(*ir.Expr) *ir.Expr) *ir.Expr {
	tests := c.copyOf(c.array(0))
	for i, x := range tests {
		tests[i] = test(x)
	}
	return c.over(ir.OpAdd, tests)
}

func (c *call) cumulative() ir.Body {
	if !c.sameLength(0, 1, 2) {
		return nil
	}
	return &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(c.array(0), c.array(1), c.array(2)), Capacity: c.term(3)}
}

// optionalTasks reads starts and lengths from the first two arguments, and presences from another.
func (c *call) optionalTasks(heights []*ir.Expr, presences int) []constraint.Task[*ir.Expr] {
	if !c.sameLength(0, 1, 2, presences) {
		return nil
	}
	tasks := constraint.Tasks(c.array(0), c.array(1), heights)
	for i, present := range c.array(presences) {
		tasks[i] = tasks[i].When(present)
	}
	return tasks
}

func (c *call) noOverlap() ir.Body {
	axes := c.fixed(0)
	if !c.sameLength(1, 2) || !c.require(axes > 0 && int64(c.length(1))%axes == 0, "the origins do not divide into boxes") {
		return nil
	}
	byBox := func(list []*ir.Expr) [][]*ir.Expr { return slices.Collect(slices.Chunk(list, int(axes))) }
	return &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(byBox(c.array(1)), byBox(c.array(2))), ZeroIgnored: c.fixed(3) != 0}
}

func (c *call) cardinalityWithin() ir.Body {
	if !c.sameLength(1, 2, 3) {
		return nil
	}
	ranges := make([]ir.Interval, c.length(1))
	for k := range ranges {
		ranges[k] = ir.Interval{Lo: c.ints(2)[k], Hi: c.ints(3)[k]}
	}
	return &constraint.Cardinality[*ir.Expr]{List: c.array(0), Values: c.array(1), Ranges: ranges, Closed: c.fixed(4) != 0}
}

// lex compares lists of any lengths: on a tie, the shorter comes first.
func (c *call) lex() ir.Body {
	x, y := c.array(0), c.array(1)
	common := min(len(x), len(y))
	strict := len(x) > len(y) || len(x) == len(y) && c.fixed(2) != 0
	return &constraint.Lex[*ir.Expr]{Lesser: x[:common], Greater: y[:common], Strict: strict}
}

// firstExtreme ties an index to the first greatest or least member of a list:
// the member that it names is the extreme, and no such member comes before it.
func (c *call) firstExtreme(op ir.Op) ir.Body {
	list, base, index := c.array(0), c.fixed(1), c.term(2)
	extreme := c.newVariable(c.name, c.integers)
	parts := ir.All{
		c.equal(extreme, c.over(op, list)),
		c.equal(extreme, ir.Element(list, index, base)),
	}
	for i, x := range list {
		short := c.apply(ir.OpLt, x, extreme)
		if op == ir.OpMin {
			short = c.apply(ir.OpLt, extreme, x)
		}
		parts = append(parts, c.apply(ir.OpOr, short, c.apply(ir.OpLe, index, c.constant(base+int64(i)))))
	}
	return parts
}

func (c *call) element2D() ir.Body {
	row, rows, column, columns, cells := c.term(0), c.set(1), c.term(2), c.set(3), c.array(4)
	if len(cells) == 0 {
		return c.constant(0)
	}
	width := columns.Size()
	if !c.require(len(rows) == 1 && len(columns) == 1 && int64(len(cells))%width == 0 && int64(len(cells))/width == rows.Size(),
		"the index sets do not match the array") {
		return nil
	}
	offset := func(index *ir.Expr, set ir.Domain) *ir.Expr { return c.apply(ir.OpSub, index, c.constant(set.Min())) }
	position := c.apply(ir.OpAdd, c.apply(ir.OpMul, c.constant(width), offset(row, rows)), offset(column, columns))
	return ir.All{ir.In(row, rows), ir.In(column, columns), c.equal(c.term(5), ir.Element(cells, position, 0))}
}

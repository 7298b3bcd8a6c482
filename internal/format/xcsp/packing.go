package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (r *reader) noOverlap(n *node) ir.Body {
	origins, lengths := r.child(n, "origins"), r.child(n, "lengths")
	var corners, sides [][]*ir.Expr
	// As in the official parser, x[][] is a flat list unless tuples say otherwise.
	if isTuples(origins) || isTuples(lengths) {
		corners, sides = r.matrix(origins), r.matrix(lengths)
	} else {
		tasks := func(list []*ir.Expr) [][]*ir.Expr {
			r.spend(3 * len(list))
			return slices.AppendSeq(make([][]*ir.Expr, 0, len(list)), slices.Chunk(list, 1))
		}
		corners, sides = tasks(r.list(origins)), tasks(r.list(lengths))
	}
	if len(corners) != len(sides) {
		r.fail("noOverlap has %d origins but %d lengths", len(corners), len(sides))
	}
	if len(corners) > 0 && (len(corners[0]) != len(sides[0]) || len(corners[0]) == 0) {
		r.fail("noOverlap has origins in %d dimensions but lengths in %d", len(corners[0]), len(sides[0]))
	}
	return &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(corners, sides), ZeroIgnored: r.boolAttr(n, "zeroIgnored", true)}
}

func (r *reader) cumulative(n *node) ir.Body {
	origins := r.list(r.child(n, "origins"))
	lengths, heights := r.parallel(n, "lengths", len(origins)), r.parallel(n, "heights", len(origins))
	cond := r.condition(r.child(n, "condition"))
	c := &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(origins, lengths, heights), Capacity: r.ceiling(cond)}
	if c.Capacity == nil && cond.op == operatorIn {
		// A range from 0 or less is only a ceiling when no load can be negative.
		if set := cond.operand; set.Op == termSet && len(set.Args) == 0 && len(set.Set) == 1 && set.Set.Min() <= 0 && r.hull(heights).Lo >= 0 {
			c.Capacity = r.constant(set.Set.Max())
		}
	}
	parts := ir.All{c}
	if c.Capacity == nil {
		parts = r.everyLoad(c, cond)
	}
	if r.optional(n, "ends") != nil {
		for i, end := range r.parallel(n, "ends", len(origins)) {
			parts = append(parts, r.relate(operatorEq, r.apply(ir.OpAdd, origins[i], lengths[i]), end))
		}
	}
	return conjunction(parts)
}

// everyLoad applies the condition at every time.
func (r *reader) everyLoad(c *constraint.Cumulative[*ir.Expr], cond condition) (parts ir.All) {
	r.spend(constraint.Size(c) * exprWords / 4)
	for _, load := range append(c.Loads(), r.constant(0)) {
		parts = append(parts, r.meets(load, cond))
	}
	return parts
}

func (r *reader) binPacking(n *node) ir.Body {
	bins := r.list(r.child(n, "list"))
	c := &constraint.BinPacking[*ir.Expr]{Bins: bins, Sizes: r.integers(r.child(n, "sizes"), r.parallel(n, "sizes", len(bins)))}
	var conditions []condition
	switch rule := r.oneOf(n, "condition", "conditions", "limits", "loads"); rule.name {
	case "condition":
		return r.usedBins(c, r.condition(rule))
	case "conditions":
		conditions, c.Base = r.conditions(rule), r.intAttr(rule, "startIndex", 0)
	default:
		op := operatorLe
		if rule.name == "loads" {
			op = operatorEq
		}
		for _, e := range r.list(rule) {
			conditions = append(conditions, condition{op, e})
		}
	}
	c.AtMost = len(conditions) > 0 && conditions[0].op != operatorEq
	c.Loads = r.room(len(conditions))
	for b, cond := range conditions {
		if c.AtMost {
			c.Loads[b] = r.ceiling(cond)
		} else if cond.op == operatorEq {
			c.Loads[b] = cond.operand
		}
	}
	if !slices.Contains(c.Loads, nil) && !c.HasNegativeSize() {
		return c
	}
	parts := ir.All{}
	for b, cond := range conditions {
		load, _ := r.binLoad(c, r.constant(c.Base+int64(b)))
		parts = append(parts, r.meets(load, cond))
	}
	return parts
}

// binLoad returns the total size in a bin, and each item's test of being there.
func (r *reader) binLoad(c *constraint.BinPacking[*ir.Expr], bin *ir.Expr) (load *ir.Expr, inside []*ir.Expr) {
	inside = r.mapped(c.Bins, func(_ int, e *ir.Expr) *ir.Expr { return r.apply(ir.OpEq, e, bin) })
	sizes := r.mapped(inside, func(i int, e *ir.Expr) *ir.Expr { return r.times(r.constant(c.Sizes[i]), e) })
	return r.over(ir.OpAdd, sizes), inside
}

// usedBins applies one condition to every bin that holds an item.
func (r *reader) usedBins(c *constraint.BinPacking[*ir.Expr], cond condition) ir.Body {
	parts := ir.All{}
	if len(c.Bins) == 0 {
		return parts
	}
	hull := r.hull(c.Bins)
	count := hull.Hi - hull.Lo + 1
	if count > int64(max(4*len(c.Bins), 1024)) { // far more bins than items: go by item
		for _, bin := range c.Bins {
			load, _ := r.binLoad(c, bin)
			parts = append(parts, r.meets(load, cond))
		}
		return parts
	}
	// A ceiling that some used bin meets is not negative, so the empty bins meet it too.
	if ceiling := r.ceiling(cond); ceiling != nil && !c.HasNegativeSize() {
		r.spend(int(count))
		c.Base, c.AtMost, c.Loads = hull.Lo, true, slices.Repeat([]*ir.Expr{ceiling}, int(count))
		return c
	}
	for bin := hull.Lo; bin <= hull.Hi; bin++ {
		load, inside := r.binLoad(c, r.constant(bin))
		parts = append(parts, r.apply(ir.OpImp, r.over(ir.OpOr, inside), r.meets(load, cond)))
	}
	return parts
}

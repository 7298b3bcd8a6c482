package cpsat

import "slices"

// This file is the schema of OR-Tools 9.15, with the fields that releases from 9.2 on have
// written. Each message names its fields once, for the binary and the text form alike.

// message is one of the schema's.
type message interface {
	// field takes the decoder's current field.
	field(d decoder)
}

// decoder stands at a field of a message. Its methods abort at a fault in the input.
type decoder interface {
	is(number int, name string) bool
	// nested reports whether the value can be a message.
	nested() bool

	// The next methods read the field's value.
	integer() int64
	integers(list []int64) []int64
	float() float64
	floats(list []float64) []float64
	boolean() bool
	text() string
	enum(names []string) int64
	message(into message)
	// items reads one or more messages of a repeated field, each into the next.
	items(next func() message)
	skip()

	// unknown refuses the field. Skipping it, as protobuf does, could drop a constraint.
	unknown()
	fail(format string, args ...any)
}

// place is the line at which a message starts, in the text form.
type place struct{ line int }

func (p *place) startAt(line int) { p.line = line }

// pointerTo is a message whose fields a T holds.
type pointerTo[T any] interface {
	*T
	message
}

// appended reads more items of a repeated field.
func appended[T any, P pointerTo[T]](d decoder, list []T) []T {
	d.items(func() message {
		var item T
		if len(list) == cap(list) { // append grows a long list in steps that are too small
			list = slices.Grow(list, len(list))
		}
		list = append(list, item)
		return P(&list[len(list)-1])
	})
	return list
}

// merged reads a field whose absence matters. The binary form may give it in parts.
func merged[T any, P pointerTo[T]](d decoder, known *T) *T {
	if known == nil {
		known = new(T)
	}
	d.message(P(known))
	return known
}

type modelProto struct {
	variables      []variableProto
	constraints    []constraintProto
	objective      *objectiveProto
	floatObjective *floatObjectiveProto
	strategies     []strategyProto
	hint           hintProto
	assumptions    []int64
}

func (m *modelProto) field(d decoder) {
	switch {
	case d.is(2, "variables"):
		m.variables = appended(d, m.variables)
	case d.is(3, "constraints"):
		m.constraints = appended(d, m.constraints)
	case d.is(4, "objective"):
		m.objective = merged(d, m.objective)
	case d.is(9, "floating_point_objective"):
		m.floatObjective = merged(d, m.floatObjective)
	case d.is(5, "search_strategy"):
		m.strategies = appended(d, m.strategies)
	case d.is(6, "solution_hint"):
		d.message(&m.hint)
	case d.is(7, "assumptions"):
		m.assumptions = d.integers(m.assumptions)
	case d.is(1, "name"), d.is(8, "symmetry"):
		d.skip()
	default:
		d.unknown()
	}
}

type variableProto struct {
	name   string
	domain []int64
	place
}

func (v *variableProto) field(d decoder) {
	switch {
	case d.is(2, "domain"):
		v.domain = d.integers(v.domain)
	case d.is(1, "name"):
		v.name = d.text()
	default:
		d.unknown()
	}
}

// kinds lists the constraints, the most common first.
var kinds = [...]struct {
	number int
	name   string
	empty  func() arguments
}{
	{12, "linear", emptyOf[linearProto]},
	{3, "bool_or", emptyOf[boolOrProto]},
	{4, "bool_and", emptyOf[boolAndProto]},
	{19, "interval", emptyOf[intervalProto]},
	{26, "at_most_one", emptyOf[atMostOneProto]},
	{29, "exactly_one", emptyOf[exactlyOneProto]},
	{5, "bool_xor", emptyOf[boolXorProto]},
	{27, "lin_max", emptyOf[maxProto]},
	{11, "int_prod", emptyOf[productProto]},
	{7, "int_div", emptyOf[divisionProto]},
	{8, "int_mod", emptyOf[moduloProto]},
	{13, "all_diff", emptyOf[allDifferentProto]},
	{14, "element", emptyOf[elementProto]},
	{16, "table", emptyOf[tableProto]},
	{17, "automaton", emptyOf[automatonProto]},
	{18, "inverse", emptyOf[inverseProto]},
	{15, "circuit", emptyOf[circuitProto]},
	{23, "routes", emptyOf[routesProto]},
	{20, "no_overlap", emptyOf[noOverlapProto]},
	{21, "no_overlap_2d", emptyOf[noOverlap2DProto]},
	{22, "cumulative", emptyOf[cumulativeProto]},
	{24, "reservoir", emptyOf[reservoirProto]},
}

func emptyOf[T any, P interface {
	*T
	arguments
}]() arguments {
	return P(new(T))
}

type constraintProto struct {
	name, kind  string
	enforcement []int64
	arguments   arguments // nil for the empty constraint, which always holds
	place
}

func (c *constraintProto) field(d decoder) {
	switch {
	case d.is(2, "enforcement_literal"):
		c.enforcement = d.integers(c.enforcement)
	case d.is(1, "name"):
		c.name = d.text()
	case d.is(30, "dummy_constraint"):
		d.fail("dummy_constraint is internal to CP-SAT, and may not be in a model")
	default:
		c.readArguments(d)
	}
}

func (c *constraintProto) readArguments(d decoder) {
	for i := range kinds {
		kind := &kinds[i]
		if !d.is(kind.number, kind.name) {
			continue
		}
		if c.arguments == nil {
			c.kind, c.arguments = kind.name, kind.empty()
		} else if c.kind != kind.name {
			d.fail("a constraint is both %s and %s", c.kind, kind.name)
		}
		d.message(c.arguments)
		return
	}
	d.unknown()
}

// termsProto is the first two fields of several messages.
type termsProto struct{ vars, coeffs []int64 }

func (t *termsProto) field(d decoder) {
	switch {
	case d.is(1, "vars"):
		t.vars = d.integers(t.vars)
	case d.is(2, "coeffs"):
		t.coeffs = d.integers(t.coeffs)
	default:
		d.unknown()
	}
}

type exprProto struct {
	termsProto
	offset int64
}

func (e *exprProto) field(d decoder) {
	if d.is(3, "offset") {
		e.offset = d.integer()
	} else {
		e.termsProto.field(d)
	}
}

type linearProto struct {
	termsProto
	domain []int64
}

func (c *linearProto) field(d decoder) {
	if d.is(3, "domain") {
		c.domain = d.integers(c.domain)
	} else {
		c.termsProto.field(d)
	}
}

type (
	literalsProto   struct{ literals []int64 }
	boolOrProto     struct{ literalsProto }
	boolAndProto    struct{ literalsProto }
	boolXorProto    struct{ literalsProto }
	atMostOneProto  struct{ literalsProto }
	exactlyOneProto struct{ literalsProto }
)

func (c *literalsProto) field(d decoder) {
	if !d.is(1, "literals") {
		d.unknown()
	}
	c.literals = d.integers(c.literals)
}

type (
	functionProto struct {
		target *exprProto
		exprs  []exprProto
	}
	maxProto      struct{ functionProto }
	productProto  struct{ functionProto }
	divisionProto struct{ functionProto }
	moduloProto   struct{ functionProto }
)

func (c *functionProto) field(d decoder) {
	switch {
	case d.is(1, "target"):
		c.target = merged(d, c.target)
	case d.is(2, "exprs"):
		c.exprs = appended(d, c.exprs)
	default:
		d.unknown()
	}
}

type (
	exprsProto        struct{ exprs []exprProto }
	allDifferentProto struct{ exprsProto }
)

func (c *exprsProto) field(d decoder) {
	if !d.is(1, "exprs") {
		d.unknown()
	}
	c.exprs = appended(d, c.exprs)
}

// listProto is a list that older releases give as variables, and newer ones as expressions.
type listProto struct {
	vars  []int64
	exprs []exprProto
}

type elementProto struct {
	listProto
	index, target             int64
	linearIndex, linearTarget *exprProto
}

func (c *elementProto) field(d decoder) {
	switch {
	case d.is(6, "exprs"):
		c.exprs = appended(d, c.exprs)
	case d.is(4, "linear_index"):
		c.linearIndex = merged(d, c.linearIndex)
	case d.is(5, "linear_target"):
		c.linearTarget = merged(d, c.linearTarget)
	case d.is(1, "index"):
		c.index = d.integer()
	case d.is(2, "target"):
		c.target = d.integer()
	case d.is(3, "vars"):
		c.vars = d.integers(c.vars)
	default:
		d.unknown()
	}
}

type tableProto struct {
	listProto
	values  []int64
	negated bool
}

func (c *tableProto) field(d decoder) {
	switch {
	case d.is(2, "values"):
		c.values = d.integers(c.values)
	case d.is(4, "exprs"):
		c.exprs = appended(d, c.exprs)
	case d.is(1, "vars"):
		c.vars = d.integers(c.vars)
	case d.is(3, "negated"):
		c.negated = d.boolean()
	default:
		d.unknown()
	}
}

type automatonProto struct {
	listProto
	start                        int64
	finals, tails, heads, labels []int64
}

func (c *automatonProto) field(d decoder) {
	switch {
	case d.is(2, "starting_state"):
		c.start = d.integer()
	case d.is(3, "final_states"):
		c.finals = d.integers(c.finals)
	case d.is(4, "transition_tail"):
		c.tails = d.integers(c.tails)
	case d.is(5, "transition_head"):
		c.heads = d.integers(c.heads)
	case d.is(6, "transition_label"):
		c.labels = d.integers(c.labels)
	case d.is(7, "vars"):
		c.vars = d.integers(c.vars)
	case d.is(8, "exprs"):
		c.exprs = appended(d, c.exprs)
	default:
		d.unknown()
	}
}

type inverseProto struct{ direct, inverse []int64 }

func (c *inverseProto) field(d decoder) {
	switch {
	case d.is(1, "f_direct"):
		c.direct = d.integers(c.direct)
	case d.is(2, "f_inverse"):
		c.inverse = d.integers(c.inverse)
	default:
		d.unknown()
	}
}

// arcsProto is three fields in a row, in a circuit and in routes.
type arcsProto struct{ tails, heads, literals []int64 }

func (a *arcsProto) fieldFrom(first int, d decoder) {
	switch {
	case d.is(first, "tails"):
		a.tails = d.integers(a.tails)
	case d.is(first+1, "heads"):
		a.heads = d.integers(a.heads)
	case d.is(first+2, "literals"):
		a.literals = d.integers(a.literals)
	default:
		d.unknown()
	}
}

type circuitProto struct{ arcsProto }

func (c *circuitProto) field(d decoder) { c.fieldFrom(3, d) }

type routesProto struct {
	arcsProto
	dimensions []exprsProto // advice, as are the demands and the capacity
}

func (c *routesProto) field(d decoder) {
	switch {
	case d.is(4, "demands"), d.is(5, "capacity"):
		d.skip()
	case d.is(6, "dimensions"):
		c.dimensions = appended(d, c.dimensions)
	default:
		c.fieldFrom(1, d)
	}
}

type intervalProto struct{ start, end, size *exprProto }

func (c *intervalProto) field(d decoder) {
	switch {
	case d.is(4, "start"):
		c.start = merged(d, c.start)
	case d.is(5, "end"):
		c.end = merged(d, c.end)
	case d.is(6, "size"):
		c.size = merged(d, c.size)
	default:
		d.unknown()
	}
}

type noOverlapProto struct{ intervals []int64 }

func (c *noOverlapProto) field(d decoder) {
	if !d.is(1, "intervals") {
		d.unknown()
	}
	c.intervals = d.integers(c.intervals)
}

type noOverlap2DProto struct {
	x, y        []int64
	zeroIgnored bool
}

func (c *noOverlap2DProto) field(d decoder) {
	switch {
	case d.is(1, "x_intervals"):
		c.x = d.integers(c.x)
	case d.is(2, "y_intervals"):
		c.y = d.integers(c.y)
	case d.is(3, "boxes_with_null_area_can_overlap"): // legacy
		c.zeroIgnored = d.boolean()
	default:
		d.unknown()
	}
}

type cumulativeProto struct {
	capacity  exprProto
	intervals []int64
	demands   []exprProto
}

func (c *cumulativeProto) field(d decoder) {
	switch {
	case d.is(1, "capacity"):
		d.message(&c.capacity)
	case d.is(2, "intervals"):
		c.intervals = d.integers(c.intervals)
	case d.is(3, "demands"):
		c.demands = appended(d, c.demands)
	default:
		d.unknown()
	}
}

type reservoirProto struct {
	least, most    int64
	times, changes []exprProto
	active         []int64
}

func (c *reservoirProto) field(d decoder) {
	switch {
	case d.is(1, "min_level"):
		c.least = d.integer()
	case d.is(2, "max_level"):
		c.most = d.integer()
	case d.is(3, "time_exprs"):
		c.times = appended(d, c.times)
	case d.is(5, "active_literals"):
		c.active = d.integers(c.active)
	case d.is(6, "level_changes") && d.nested():
		c.changes = appended(d, c.changes)
	case d.is(4, "level_changes"): // legacy
		for _, change := range d.integers(nil) {
			c.changes = append(c.changes, exprProto{offset: change})
		}
	default:
		d.unknown()
	}
}

type objectiveProto struct {
	termsProto
	offset, scale float64
	domain        []int64
	rescaled      bool // it has what CP-SAT's presolve notes of an integer scaling
	place
}

func (o *objectiveProto) field(d decoder) {
	switch {
	case d.is(1, "vars"):
		o.vars = d.integers(o.vars)
	case d.is(4, "coeffs"):
		o.coeffs = d.integers(o.coeffs)
	case d.is(2, "offset"):
		o.offset = d.float()
	case d.is(3, "scaling_factor"):
		o.scale = d.float()
	case d.is(5, "domain"):
		o.domain = d.integers(o.domain)
	case d.is(6, "scaling_was_exact"):
		d.skip()
	case d.is(7, "integer_before_offset"), d.is(7, "integer_offset"), d.is(8, "integer_scaling_factor"), d.is(9, "integer_after_offset"):
		value := d.integer()
		o.rescaled = o.rescaled || value != 0
	default:
		d.unknown()
	}
}

type floatObjectiveProto struct {
	vars     []int64
	coeffs   []float64
	offset   float64
	maximize bool
	place
}

func (o *floatObjectiveProto) field(d decoder) {
	switch {
	case d.is(1, "vars"):
		o.vars = d.integers(o.vars)
	case d.is(2, "coeffs"):
		o.coeffs = d.floats(o.coeffs)
	case d.is(3, "offset"):
		o.offset = d.float()
	case d.is(4, "maximize"):
		o.maximize = d.boolean()
	default:
		d.unknown()
	}
}

type strategyProto struct {
	listProto
	variableChoice, valueChoice int64
	place
}

func (s *strategyProto) field(d decoder) {
	switch {
	case d.is(1, "variables"):
		s.vars = d.integers(s.vars)
	case d.is(5, "exprs"):
		s.exprs = appended(d, s.exprs)
	case d.is(2, "variable_selection_strategy"):
		s.variableChoice = d.enum([]string{"CHOOSE_FIRST", "CHOOSE_LOWEST_MIN", "CHOOSE_HIGHEST_MAX", "CHOOSE_MIN_DOMAIN_SIZE", "CHOOSE_MAX_DOMAIN_SIZE"})
	case d.is(3, "domain_reduction_strategy"):
		s.valueChoice = d.enum([]string{"SELECT_MIN_VALUE", "SELECT_MAX_VALUE", "SELECT_LOWER_HALF", "SELECT_UPPER_HALF", "SELECT_MEDIAN_VALUE", "SELECT_RANDOM_HALF"})
	case d.is(4, "transformations"): // legacy; only CP-SAT's presolve wrote it
		d.skip()
	default:
		d.unknown()
	}
}

type hintProto struct {
	vars, values []int64
	place
}

func (h *hintProto) field(d decoder) {
	switch {
	case d.is(1, "vars"):
		h.vars = d.integers(h.vars)
	case d.is(2, "values"):
		h.values = d.integers(h.values)
	default:
		d.unknown()
	}
}

package fzn

import (
	"fmt"
	"strconv"

	"github.com/regatta-solver/regatta/internal/ir"
)

// The lines that end a solution and a run.
const (
	SolutionEnd   = "----------\n"
	Complete      = "==========\n"
	Unsatisfiable = "=====UNSATISFIABLE=====\n"
	Unknown       = "=====UNKNOWN=====\n"
)

// Output is what a solution shows.
type Output struct {
	items     []shownItem
	fractions ir.Fractions
}

type shownItem struct {
	name           string
	before, after  string
	vars           []int
	boolean, array bool
}

// AppendSolution appends the assignment, which is indexed like Problem.Vars, in
// FlatZinc's output format, with the line that ends a solution.
func (o Output) AppendSolution(text []byte, values []int64) []byte {
	for _, item := range o.items {
		text = append(text, item.before...)
		for i, x := range item.vars {
			if i > 0 {
				text = append(text, ", "...)
			}
			if item.boolean {
				text = strconv.AppendBool(text, values[x] != 0)
			} else {
				text = o.fractions.Append(text, x, values[x])
			}
		}
		text = append(text, item.after...)
	}
	return append(text, SolutionEnd...)
}

func (r *reader) show(name string, v *value, a annotation) {
	item := shownItem{name: identifier(name), before: identifier(name) + " = ", after: ";\n", boolean: v.kind == kindBool, array: v.array != nil}
	switch {
	case !v.kind.fits(kindInt) && v.kind != kindFloat:
		r.unsupported(r.itemLine, "%s cannot be shown: it holds %s", name, v.kind)
	case (a.name == "output_array") != (v.array != nil):
		r.failAt(r.itemLine, "%s does not apply to %s, which is %s", a.name, name, v.shape())
	case v.array == nil:
		item.vars = []int{r.reveal(name, v.kind, v.expr)}
	default:
		axes := r.indexSets(name, v.array.length, a)
		if !r.spend(int64(v.array.length) * int64(wordsPerOutput+len(name)/8+3*len(axes))) {
			return
		}
		shown := ir.Array{Name: name}
		heading := fmt.Appendf(nil, "%s = array%dd(", item.name, len(axes))
		for _, axis := range axes {
			heading = fmt.Appendf(heading, "%d..%d, ", axis.Lo, axis.Hi)
			shown.Dims = append(shown.Dims, int(axis.Hi-axis.Lo+1))
		}
		for i, e := range v.array.exprs {
			shown.Vars = append(shown.Vars, r.reveal(cellName(name, axes, i, v.array.length), v.kind, e))
		}
		item.before, item.after, item.vars = string(heading)+"[", "]);\n", shown.Vars
		r.problem.Arrays = append(r.problem.Arrays, shown)
	}
	r.output = append(r.output, item)
}

// indexSets returns the ranges of an output_array annotation.
func (r *reader) indexSets(name string, length int, a annotation) []ir.Interval {
	if !r.hasArguments(a, 1) {
		return nil
	}
	var axes []ir.Interval
	cells, tooMany := int64(1), int64(length)+1
	for _, arg := range a.args[0].args {
		if arg.value.shape() != (shape{kind: kindSet}) || len(arg.value.set) > 1 {
			r.failAt(r.itemLine, "the index sets of %s must be ranges", name)
			return nil
		}
		axis := ir.Interval{Lo: 1}
		if len(arg.value.set) == 1 {
			axis = arg.value.set[0]
		}
		axes = append(axes, axis)
		cells = min(cells*min(arg.value.set.Size(), tooMany), tooMany)
	}
	if len(axes) == 0 || cells != int64(length) {
		r.failAt(r.itemLine, "the index sets of %s do not cover its %d members", name, length)
	}
	return axes
}

// cellName writes a member of an array as the model does, such as "grid[2,3]".
func cellName(name string, axes []ir.Interval, position, length int) string {
	text := append([]byte(name), '[')
	stride := int64(length)
	for _, axis := range axes {
		size := axis.Hi - axis.Lo + 1
		stride /= size
		text = append(strconv.AppendInt(text, axis.Lo+int64(position)/stride%size, 10), ',')
	}
	text[len(text)-1] = ']'
	return string(text)
}

// reveal returns a visible variable that has the name and equals e. A constant,
// or a variable already shown under another name, needs a new one.
func (r *reader) reveal(name string, k kind, e *ir.Expr) int {
	switch {
	case k == kindFloat && (e.Op != ir.OpVar || !r.problem.Vars[e.Value].Hidden):
		e = r.floatAlias(name, e)
	case e.Op == ir.OpConst:
		e = r.newVariable(name, ir.Range(e.Value, e.Value))
	case !r.problem.Vars[e.Value].Hidden:
		alias := r.newVariable(name, r.problem.Vars[e.Value].Domain)
		r.post(ir.Constraint{Body: r.equal(alias, e), Kind: "alias", Name: name})
		e = alias
	}
	x := &r.problem.Vars[e.Value]
	x.Name, x.Hidden = name, false
	return int(e.Value)
}

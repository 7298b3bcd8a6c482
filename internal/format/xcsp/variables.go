package xcsp

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// declaration is a <var>, an <array>, or a <domain> that as= may name.
// Variables are made only when all are declared and known to be within the limit.
type declaration struct {
	ir.Array // Dims is nil for a <var>
	owner    owner
	cells    int         // the product of Dims
	domains  []ir.Domain // one, unless choice is set
	choice   []int32     // by cell: 1 + its index in domains, or 0 for no variable
	symbolic bool
}

func (r *reader) variables(parent *node) {
	r.allowAttrs(parent, "")
	var all []*declaration
	total := 0
	r.xml.each(parent, func(n *node) {
		r.line = n.line
		d := r.declare(r.xml.load(n))
		if total += d.cells; total > maxVariables {
			r.fail("the instance has more than the limit of %d variables", maxVariables)
		}
		r.spend(len(d.Name) / 32 * 4 * d.cells) // every cell repeats a long name
		r.domainsOf(n, d)
		all = append(all, d)
	})
	needMemory(r.ctx, variableBytes*total)
	p := r.problem
	p.Vars, r.vars = make([]ir.Variable, 0, total), make([]ir.Expr, total)
	for _, d := range all {
		r.create(d)
	}
	for i := range p.Arrays {
		r.arrays[p.Arrays[i].Name] = &p.Arrays[i]
	}
}

func (r *reader) declare(n *node) *declaration {
	d := &declaration{cells: 1}
	d.Name = r.claimFor(n, d)
	switch n.name {
	case "var":
		r.allowAttrs(n, "type,as")
	case "array":
		r.allowAttrs(n, "type,as,size,startIndex")
		if r.intAttr(n, "startIndex", 0) != 0 {
			r.unsupported("an array whose startIndex is not 0")
		}
		r.dimensions(n, d)
	default:
		r.unsupported("<%s> in <variables>", n.name)
	}
	r.checkName("id", d.Name)
	switch kind := n.attr("type"); kind {
	case "", "integer":
	case "symbolic":
		d.symbolic = true
	default:
		r.unsupported("variable type %s", quote(kind))
	}
	return d
}

func (r *reader) checkName(what, name string) {
	if !utf8.ValidString(name) {
		r.fail("%s %s is not UTF-8; save the file as UTF-8", what, quote(name))
	}
	if strings.ContainsFunc(name, func(c rune) bool { return c > unicode.MaxASCII && !unicode.IsPrint(c) }) {
		r.fail("%s %s has an invisible character, or an unusual space", what, quote(name))
	}
	if len(name) > maxNameBytes {
		r.fail("%s %s is longer than the limit of %d bytes", what, quote(name), maxNameBytes)
	}
	if name == "" || startsNumber(name[0]) || name[0] == '%' || name[0] == '*' || slices.ContainsFunc([]byte(name), endsWord) {
		r.fail("%s %s is not a name: use a letter, then letters, digits or _", what, quote(name))
	}
}

func (r *reader) dimensions(n *node, d *declaration) {
	c := cursor{text: []byte(n.attr("size")), start: r.place}
	if c.peek() != '[' {
		r.fail(`array %s needs a size such as size="[3][4]"`, d.Name)
	}
	for c.more() {
		c.expect('[')
		size := c.integer()
		c.expect(']')
		switch {
		case size < 0:
			r.fail("array %s has a negative size", d.Name)
		case size > maxVariables || size*int64(d.cells) > maxVariables:
			r.fail("array %s has more than the limit of %d variables", d.Name, maxVariables)
		case len(d.Dims) == maxDimensions:
			r.fail("array %s has more than the limit of %d dimensions", d.Name, maxDimensions)
		}
		d.Dims, d.cells = append(d.Dims, int(size)), d.cells*int(size)
	}
}

func (r *reader) domainsOf(n *node, d *declaration) {
	if len(n.children) == 0 {
		r.ownDomain(n, d)
		return
	}
	if len(trim(n.text)) > 0 || n.attr("as") != "" {
		r.fail("%s has both a domain of its own and <%s>", d.Name, n.children[0].name)
	}
	d.choice = make([]int32, d.cells)
	var others int32
	for _, child := range n.children {
		if r.line = child.line; child.name != "domain" || d.Dims == nil {
			r.unsupported("<%s> in <%s>", child.name, n.name)
		}
		r.allowAttrs(child, "for,as")
		r.allowChildren(child, "")
		part := &declaration{symbolic: d.symbolic}
		r.ownDomain(child, part)
		r.claimFor(child, part)
		d.domains = append(d.domains, part.domains[0])
		if cells := child.attr("for"); cells != "others" {
			r.assignDomain(d, cells)
		} else if others != 0 {
			r.fail(`%s has two domains for "others"`, d.Name)
		} else {
			others = int32(len(d.domains))
		}
	}
	for cell, chosen := range d.choice {
		if chosen == 0 {
			d.choice[cell] = others
		}
	}
}

// ownDomain reads the element's text, or follows its as=.
func (r *reader) ownDomain(n *node, d *declaration) {
	alias := n.attr("as")
	if alias == "" {
		if last := &r.lastDomain; d.symbolic {
			d.domains = []ir.Domain{r.domain(n, true)}
		} else {
			if last.domains == nil || last.text != string(n.text) {
				last.text, last.domains = string(n.text), []ir.Domain{r.domain(n, false)}
			}
			d.domains = last.domains
		}
		return
	}
	var model *declaration
	if o := r.ids[alias]; o != nil {
		model = o.declared
	}
	switch {
	case model == nil || model.domains == nil || len(trim(n.text)) > 0:
		r.fail("<%s as=%s> must be empty and name an earlier variable, array or domain", n.name, quote(alias))
	case model.symbolic != d.symbolic && (n.attr("type") != "" || n.name == "domain"):
		r.fail("as=%s mixes a symbolic domain with one of integers", quote(alias))
	case model.choice != nil && !slices.Equal(model.Dims, d.Dims):
		r.fail("as=%s names an array with mixed domains and another size", quote(alias))
	}
	d.domains, d.choice, d.symbolic = model.domains, model.choice, model.symbolic
}

func (r *reader) domain(n *node, symbolic bool) ir.Domain {
	var parts []ir.Interval
	for c := r.cursorOn(n); c.more(); c.endItem() {
		if symbolic {
			v := r.symbol(c.word())
			parts = append(parts, ir.Interval{Lo: v, Hi: v})
		} else {
			parts = append(parts, c.interval())
		}
	}
	return ir.Union(parts...)
}

// symbol returns the value of a symbol, which may be new.
func (r *reader) symbol(name []byte) int64 {
	e := r.symbols[string(name)]
	if e == nil {
		r.checkName("symbol", string(name))
		e = ir.Const(int64(len(r.problem.Symbols)))
		r.problem.Symbols = append(r.problem.Symbols, string(name))
		r.symbols[string(name)] = e
	}
	return e.Value
}

// assignDomain gives the array's latest domain to the listed cells.
func (r *reader) assignDomain(d *declaration, cells string) {
	if cells == "" {
		r.fail("<domain> lacks the attribute for")
	}
	var room [8]span
	for c := (cursor{text: []byte(cells), start: r.place}); c.more(); c.endItem() {
		if name := c.word(); string(name) != d.Name {
			r.fail("a <domain> of %s is for %s", d.Name, quote(name))
		}
		eachCell(d.Dims, c.spans(&d.Array, room[:0]), 0, func(cell int) {
			if d.choice[cell] != 0 {
				r.fail("%s has two domains", appendCellName(nil, &d.Array, cell))
			}
			d.choice[cell] = int32(len(d.domains))
		})
	}
}

func (r *reader) create(d *declaration) {
	p := r.problem
	add := func(name string, domain ir.Domain) int {
		index := len(p.Vars)
		if index%pollEvery == 0 {
			source.StopIfDone(r.ctx)
		}
		r.vars[index] = ir.Expr{Op: ir.OpVar, Value: int64(index)}
		p.Vars = append(p.Vars, ir.Variable{Name: name, Domain: domain, Symbolic: d.symbolic})
		return index
	}
	if d.Dims == nil {
		d.owner.variable = &r.vars[add(d.Name, d.domains[0])]
		return
	}
	var names strings.Builder // one allocation holds many
	var name []byte
	d.Vars = make([]int, d.cells)
	for cell := range d.Vars {
		chosen := int32(1)
		if d.choice != nil {
			chosen = d.choice[cell]
		}
		if chosen == 0 {
			d.Vars[cell] = -1
			continue
		}
		if name = appendCellName(name[:0], &d.Array, cell); names.Cap()-names.Len() < len(name) {
			names.Reset()
			names.Grow(len(name) * min(d.cells-cell, 1024))
		}
		names.Write(name)
		d.Vars[cell] = add(names.String()[names.Len()-len(name):], d.domains[chosen-1])
	}
	p.Arrays = append(p.Arrays, d.Array)
}

func appendCellName(dst []byte, a *ir.Array, cell int) []byte {
	var indices [maxDimensions]int
	for k := len(a.Dims) - 1; k >= 0; k-- {
		indices[k], cell = cell%a.Dims[k], cell/a.Dims[k]
	}
	dst = append(dst, a.Name...)
	for _, i := range indices[:len(a.Dims)] {
		dst = append(strconv.AppendInt(append(dst, '['), int64(i), 10), ']')
	}
	return dst
}

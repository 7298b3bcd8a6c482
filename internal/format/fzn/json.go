package fzn

import (
	"bytes"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// jsonModel reads FlatZinc in JSON. Its sections use each other in the order in
// which MiniZinc writes them, and are then streamed. One that comes early is
// held, and read once the object has ended.
func (r *reader) jsonModel() {
	r.startJSON(r.input, 1)
	keys := []string{"variables", "arrays", "constraints", "output", "solve", "version", "$schema"}
	sections := []func(){r.jsonVariables, r.jsonArrays, r.jsonConstraints, r.jsonOutput, r.jsonSolve}
	early, done := map[string]section{}, 0
	r.jsonKeys(objectKind{"FlatZinc in JSON", keys, len(sections)}, func(key string) {
		at := slices.Index(keys, key)
		if at > done && at < len(sections) {
			early[key] = r.holdValue()
			return
		}
		r.next()
		switch {
		case key == "version":
			r.jsonVersion()
		case at == done && at < len(sections):
			sections[at]()
			done++
		default:
			r.skipJSONValue()
		}
	})
	if r.token != tokenEnd {
		r.expected("the end of the file")
	}
	for ; done < len(sections) && r.err == nil; done++ {
		held := early[keys[done]]
		r.startJSON(bytes.NewBuffer(held.text), held.line)
		sections[done]()
	}
}

func (r *reader) jsonVersion() {
	line := r.tokenLine
	version := r.jsonName()
	if major, _, _ := strings.Cut(version, "."); major != "1" {
		r.unsupported(line, "this is version %q of FlatZinc in JSON, and Regatta reads version 1", version)
	}
}

// startItem notes where an item starts. A held input is no longer read, so a
// cancellation is looked for here.
func (r *reader) startItem() {
	r.itemLine = r.tokenLine
	if err := r.ctx.Err(); err != nil {
		r.abort(err)
	}
}

// jsonDeclarations defines each key of an object as what declare makes of its value.
func (r *reader) jsonDeclarations(declare func(name string) value) {
	r.expect('{')
	r.list('}', func() {
		r.startItem()
		if r.token == tokenString && r.symbols.find(r.text) != nil {
			r.fail("%s is declared twice", r.text)
		}
		name := r.jsonName()
		v := &r.values.take(1)[0]
		*v = declare(name)
		r.symbols.define(name, v)
	})
}

// equation is a variable's "rhs", which may name a variable that comes later.
type equation struct {
	variable value
	other    annotation
	line     int
}

func (r *reader) jsonVariables() {
	kind := objectKind{"a variable", []string{"type", "domain", "rhs", "introduced", "defined", "ann"}, 1}
	var equations []equation
	r.jsonDeclarations(func(name string) value {
		var typeName string
		var domain value
		var others []annotation
		r.jsonObject(kind, func(key string) {
			switch key {
			case "type":
				typeName = r.jsonName()
			case "domain":
				domain = r.jsonRanges()
			case "rhs":
				others = append(others, r.jsonAnnotation(0))
			default:
				r.skipJSONValue()
			}
		})
		t := r.jsonType(name, typeName, domain)
		v := value{kind: t.kind, variable: true, expr: r.declare(name, t)}
		for _, other := range others {
			equations = append(equations, equation{v, other, r.itemLine})
		}
		return v
	})
	for _, e := range equations {
		r.equate(e)
	}
}

// jsonType returns a variable's type. The domain has no kind if none was given.
func (r *reader) jsonType(name, typeName string, domain value) declaredType {
	var t declaredType
	switch typeName {
	case "bool":
		t.kind, t.domain = kindBool, r.booleans
		if domain.kind == kindSet {
			t.domain = domain.set.Intersect(r.booleans)
		}
	case "int":
		t.kind, t.domain = kindInt, r.integers
		if domain.kind == kindSet {
			t.domain = domain.set
		}
	case "float":
		r.widen(&domain, kindFloatSet)
		t.kind, t.floats = kindFloat, domain.expr
	case "set of int":
		r.refuseSetVariable(name)
	default:
		r.failAt(r.itemLine, `the type of %s is %q, but must be "bool", "int", "float" or "set of int"`, name, typeName)
	}
	if t.kind != kindFloat && domain.kind == kindFloatSet {
		r.failAt(r.itemLine, "%s is declared as %s but its domain holds floats", name, typeName)
	}
	return t
}

func (r *reader) equate(e equation) {
	r.itemLine = e.line
	other := e.other.value
	if e.other.name != "" {
		declared := r.symbols.find([]byte(e.other.name))
		if declared == nil {
			r.failAt(e.line, "%s is not declared", e.other.name)
			return
		}
		other = *declared
	}
	if other.expr == nil {
		r.failAt(e.line, "the rhs of a variable must be a number, a Boolean or a variable")
	}
	r.call.args = append(r.call.args[:0], e.variable, other)
	r.call.finish(r.predicates[e.variable.kind.String()+"_eq"], nil)
}

func (r *reader) jsonArrays() {
	kind := objectKind{"an array", []string{"a", "introduced", "defined", "ann"}, 1}
	r.jsonDeclarations(func(string) value {
		var v value
		r.jsonObject(kind, func(key string) {
			if key != "a" {
				r.skipJSONValue()
				return
			}
			r.expect('[')
			v = r.arrayOf(r.jsonLiteral)
		})
		return v
	})
}

func (r *reader) jsonConstraints() {
	kind := objectKind{"a constraint", []string{"id", "args", "defines", "ann"}, 2}
	c := &r.call
	r.jsonList(func() {
		r.startItem()
		var forms []*predicate
		var names []annotation
		c.args = c.args[:0]
		r.jsonObject(kind, func(key string) {
			switch key {
			case "id":
				forms = r.predicates[string(r.text)]
				if r.token == tokenString && forms == nil {
					r.unknownPredicate(string(r.text))
				}
				r.expect(tokenString)
			case "args":
				r.jsonList(func() { c.args = append(c.args, r.jsonArgument()) })
			case "ann":
				names = slices.DeleteFunc(r.jsonAnnotations(0), func(a annotation) bool { return !isNameAnnotation([]byte(a.name)) })
			default:
				r.skipJSONValue()
			}
		})
		c.finish(forms, names)
	})
}

// jsonOutput shows arrays in one dimension, as JSON has no others.
func (r *reader) jsonOutput() {
	shown := map[string]bool{}
	r.jsonList(func() {
		r.startItem()
		name := r.jsonName()
		v := r.symbols.find([]byte(name))
		switch {
		case r.err != nil, shown[name]:
		case v == nil:
			r.failAt(r.itemLine, "%s is not declared", name)
		case v.array == nil:
			r.show(name, v, annotation{name: "output_var"})
		default:
			indices := annotation{value: value{kind: kindSet, set: ir.Range(1, int64(v.array.length))}}
			r.show(name, v, annotation{name: "output_array", args: []annotation{{args: []annotation{indices}}}})
		}
		shown[name] = true
	})
}

func (r *reader) jsonSolve() {
	r.startItem()
	var method string
	var goal value
	r.jsonObject(objectKind{"the solve item", []string{"method", "objective", "ann"}, 1}, func(key string) {
		switch key {
		case "method":
			method = r.jsonName()
		case "objective":
			goal = r.jsonLiteral()
		default:
			for _, a := range r.jsonAnnotations(0) {
				r.searchAnnotation(a)
			}
		}
	})
	optimizes, hasGoal := method == "minimize" || method == "maximize", goal.shape() != shape{}
	switch {
	case r.err != nil:
	case !optimizes && method != "satisfy":
		r.failAt(r.itemLine, `the method is %q, but must be "satisfy", "minimize" or "maximize"`, method)
	case optimizes && hasGoal:
		r.objective(goal, method == "maximize")
	case optimizes:
		r.failAt(r.itemLine, "the method %s needs an objective", method)
	case hasGoal:
		r.failAt(r.itemLine, "the method satisfy takes no objective")
	}
}

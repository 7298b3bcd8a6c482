package pddl

import "slices"

// action reads (:action NAME KEY VALUE ...), or the same for a durative one.
func (r *reader) action(n node) *Action {
	if len(n.items) < 2 || !isName(n.items[1].word) {
		r.fail(n.line, "a name must follow %s", n.head())
	}
	a := &Action{Name: n.items[1].word, Line: n.line}
	durative := n.head() == ":durative-action"
	conditionKey, keys := ":precondition", []string{":parameters", ":precondition", ":effect"}
	if durative {
		conditionKey, keys = ":condition", []string{":parameters", ":duration", ":condition", ":effect"}
	}
	parts := r.actionParts(n, keys)
	a.Parameters = r.distinctParameters(parts[":parameters"])
	r.scope, r.length = a.Parameters, nil
	if durative {
		duration, given := parts[":duration"]
		if !given {
			r.fail(n.line, "the action %s has no :duration", a.Name)
		}
		a.Duration = r.duration(duration)
		r.length = a.Duration
	}
	a.Conditions = r.conditions(nil, parts[conditionKey], place{untimed: durative})
	a.Effects = []Effect{{}}
	r.effect(a, 0, parts[":effect"], place{untimed: durative})
	return a
}

func (r *reader) actionParts(n node, keys []string) map[string]node {
	parts := map[string]node{}
	for pair := range slices.Chunk(n.items[2:], 2) {
		key := pair[0]
		_, repeated := parts[key.word]
		switch {
		case key.word == ":vars" || key.word == ":expansion":
			r.unsupported(key.line, "parts of PDDL 1.2 ("+key.word+")")
		case !slices.Contains(keys, key.word):
			r.fail(key.line, "%v is not a part of %s, which has %v", key, n.head(), keys)
		case repeated:
			r.fail(key.line, "%s is given twice", key.word)
		case len(pair) < 2 || !pair[1].isList():
			r.fail(key.line, "a list in parentheses must follow %s", key.word)
		}
		parts[key.word] = pair[1]
	}
	return parts
}

func (r *reader) distinctParameters(n node) []Parameter {
	parameters := r.parameters(n.items)
	seen := map[string]bool{}
	for _, p := range parameters {
		if seen[p.Name] {
			r.fail(n.line, "the parameter %s is declared twice", p.Name)
		}
		seen[p.Name] = true
	}
	return parameters
}

// duration reads (= ?duration EXPRESSION).
func (r *reader) duration(n node) *Expression {
	switch head := n.head(); {
	case head == "and" && len(n.items) == 2:
		return r.duration(n.items[1])
	case slices.Contains([]string{"and", "at", "<", "<=", ">", ">="}, head):
		r.unsupported(n.line, "duration inequalities")
	case head != "=" || len(n.items) != 3 || n.items[1].word != "?duration":
		r.fail(n.line, "expected (= ?duration VALUE), but found %v", n)
	}
	return r.expression(n.items[2])
}

func (r *reader) expression(n node) *Expression {
	if number := parseNumber(n.word); number != nil {
		return &Expression{Number: number}
	}
	operator := n.head()
	switch {
	case n.word == "?duration" && r.length != nil:
		return r.length
	case n.word == "#t":
		r.unsupported(n.line, "continuous effects (#t)")
	case n.names(totalCost):
		r.unsupported(n.line, "numeric fluents (total-cost in an expression)")
	}
	if !slices.Contains([]string{"+", "-", "*", "/"}, operator) {
		return &Expression{Function: new(r.function(n))}
	}
	operands := n.items[1:]
	isNegation := operator == "-" && len(operands) == 1
	isChain := (operator == "+" || operator == "*") && len(operands) > 2
	if len(operands) != 2 && !isNegation && !isChain {
		r.fail(n.line, "%s takes 2 operands, but has %d", operator, len(operands))
	}
	e := &Expression{Operator: operator}
	for _, item := range operands {
		e.Operands = append(e.Operands, r.expression(item))
	}
	return e
}

// function reads (NAME ARGUMENTS...) or, without arguments, a bare NAME.
func (r *reader) function(n node) Atom {
	if n.isList() {
		return r.atom(n, "function", r.domain.functions)
	}
	if r.domain.functions[n.word] == nil {
		r.fail(n.line, "expected a number or a function, but found %v", n)
	}
	return r.function(node{items: []node{n}, line: n.line})
}

package xcspwrite

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// keywords may not be identifiers.
const keywords = "neg abs add sub mul div mod sqr pow min max dist lt le ge gt ne eq set in notin not and or xor iff imp if " +
	"card union inter diff sdiff hull djoint subset subseq supseq supset convex PI E fdiv fmod sqrt nroot exp ln log " +
	"sin cos tan asin acos atan sinh cosh tanh others"

// identifiers holds each identifier in use, with the last suffix given to it.
type identifiers map[string]int

func newIdentifiers() identifiers {
	ids := identifiers{}
	for word := range strings.FieldsSeq(keywords) {
		ids[word] = 1
	}
	return ids
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }

func legal(name string) string {
	id := strings.Map(func(r rune) rune {
		if isLetter(r) || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, name)
	if id == "" || !isLetter(rune(id[0])) {
		return "v" + id
	}
	return id
}

// claim returns an unused identifier, as much like the name as it can be.
func (ids identifiers) claim(name string) string {
	stem := legal(name)
	id := stem
	for ids[id] > 0 {
		ids[stem]++
		id = stem + "_" + strconv.Itoa(ids[stem])
	}
	ids[id] = 1
	return id
}

// claimAll lets legal names go first, so that no renamed one takes their place.
func (ids identifiers) claimAll(names []string) []string {
	claimed := make([]string, len(names))
	for i, name := range names {
		if legal(name) == name && ids[name] == 0 {
			claimed[i] = ids.claim(name)
		}
	}
	for i, name := range names {
		if claimed[i] == "" {
			claimed[i] = ids.claim(name)
		}
	}
	return claimed
}

func (w *writer) declare() {
	all := slices.Collect(w.problem.Declarations(func(int) bool { return true }))
	w.varNames = make([]string, len(w.problem.Vars))
	for i, id := range w.ids.claimAll(collect.Map(all, func(a ir.Array) string { return a.Name })) {
		w.declareAs(id, all[i])
	}
	if slices.ContainsFunc(w.problem.Vars, func(x ir.Variable) bool { return len(x.Domain) == 0 }) {
		w.require(number(0))
	}
}

func (w *writer) declareAs(id string, a ir.Array) {
	var domains []string
	cells := map[string][]string{} // by domain
	for cell, x := range a.Vars {
		if x < 0 {
			continue
		}
		subscripts := ""
		for _, size := range slices.Backward(a.Dims) {
			subscripts, cell = "["+strconv.Itoa(cell%size)+"]"+subscripts, cell/size
		}
		w.varNames[x] = id + subscripts
		domain := domainText(w.problem.Vars[x].Domain)
		if cells[domain] == nil {
			domains = append(domains, domain)
		}
		cells[domain] = append(cells[domain], w.varNames[x])
	}
	tag := fmt.Sprintf("var id=%q", id)
	if a.Dims != nil {
		tag = fmt.Sprintf("array id=%q size=\"[%s]\"", id, strings.Join(collect.Map(a.Dims, strconv.Itoa), "]["))
	}
	if len(cells[domains[0]]) < len(a.Vars) {
		domains = collect.Map(domains, func(d string) string {
			return child(fmt.Sprintf("domain for=%q", strings.Join(cells[d], " ")), d)
		})
	}
	fmt.Fprintf(&w.variables, "    %s\n", child(tag, domains...))
}

// helper declares a new variable.
func (w *writer) helper(bounds ir.Interval) term {
	id := w.ids.claim("aux" + strconv.Itoa(w.helpers))
	w.helpers++
	fmt.Fprintf(&w.variables, "    <var id=%q> %s </var>\n", id, domainText(ir.Domain{bounds}))
	return term{text: id, bounds: bounds, op: ir.OpVar}
}

// domainText writes an empty domain as 0, since declare rules out every solution then.
func domainText(d ir.Domain) string {
	if len(d) == 0 {
		return "0"
	}
	return strings.Join(collect.Map(d, ir.Interval.String), " ")
}

func integer(v int64) string { return strconv.FormatInt(v, 10) }

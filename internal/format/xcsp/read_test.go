package xcsp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

func parse(ctx context.Context, text string) (*ir.Problem, error) {
	in, err := source.Open(ctx, strings.NewReader(text), "t.xml")
	if err != nil {
		return nil, err
	}
	return Read(in)
}

func mustParse(t testing.TB, text string) *ir.Problem {
	t.Helper()
	p, err := parse(t.Context(), text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// instance puts the variables on line 2, the constraints on line 3 and the rest on line 4.
func instance(variables, constraints, rest string) string {
	return `<instance format="XCSP3" type="CSP">` + "\n<variables>" + variables + "</variables>\n<constraints>" +
		constraints + "</constraints>\n" + rest + "</instance>"
}

func eachAssignment(p *ir.Problem, visit func(values []int64)) {
	values := make([]int64, len(p.Vars))
	var extend func(x int)
	extend = func(x int) {
		if x == len(values) {
			visit(values)
			return
		}
		for values[x] = range p.Vars[x].Domain.Values() {
			extend(x + 1)
		}
	}
	extend(0)
}

const mixed = `<var id="a"> 5 -1..1 +3 </var> <var id="b" as="a"/>
<array id="x" size="[2][3]"> <domain for="x[0][0..1] x[1][2]" id="d"> 0 1 </domain> <domain for="x[1][0]"> 7 </domain> </array>
<array id="y" size="[2]"> <domain for="others" as="d"/> <domain for="y[0]"> 9 </domain> </array>
<var id="s" type="symbolic"> red box </var>`

func TestVariables(t *testing.T) {
	p := mustParse(t, instance(mixed, "", "<annotations><decision> x[][] b </decision><valHeuristic><min> a </min></valHeuristic></annotations>"))
	wide, bit := ir.DomainOf(-1, 0, 1, 3, 5), ir.Range(0, 1)
	want := &ir.Problem{
		Source: "t.xml",
		Vars: []ir.Variable{
			{Name: "a", Domain: wide}, {Name: "b", Domain: wide},
			{Name: "x[0][0]", Domain: bit}, {Name: "x[0][1]", Domain: bit}, {Name: "x[1][0]", Domain: ir.DomainOf(7)}, {Name: "x[1][2]", Domain: bit},
			{Name: "y[0]", Domain: ir.DomainOf(9)}, {Name: "y[1]", Domain: bit}, {Name: "s", Domain: bit, Symbolic: true},
		},
		Arrays:    []ir.Array{{Name: "x", Dims: []int{2, 3}, Vars: []int{2, 3, -1, 4, -1, 5}}, {Name: "y", Dims: []int{2}, Vars: []int{6, 7}}},
		Symbols:   []string{"red", "box"},
		Decisions: []int{2, 3, 4, 5, 1},
	}
	if diff := cmp.Diff(want, p); diff != "" {
		t.Error(diff)
	}
}

func TestSymbols(t *testing.T) {
	const variables = `<var id="s" type="symbolic"> c1 red blue </var> <var id="u" type="symbolic"> blue c1 </var>`
	for constraints, want := range map[string]int{
		`<intension> eq(s,u) </intension>`:                                                          2,
		`<intension> notin(s,set(red,blue)) </intension>`:                                           2,
		`<allDifferent> s u </allDifferent>`:                                                        4,
		`<extension><list> s u </list><supports> (c1,*)(red,blue)(pink,c1) </supports></extension>`: 3,
		`<extension><list> s </list><conflicts> red </conflicts></extension>`:                       4,
		`<instantiation><list> s u </list><values> red c1 </values></instantiation>`:                1,
	} {
		p, got := mustParse(t, instance(variables, constraints, "")), 0
		eachAssignment(p, func(values []int64) {
			if p.Check(values) == nil {
				got++
			}
		})
		if got != want {
			t.Errorf("%s has %d solutions, want %d", constraints, got, want)
		}
	}
}

func TestObjectives(t *testing.T) {
	const weighted = `<list> x[] </list><coeffs> 3 -1 x[0] </coeffs>`
	for objectives, want := range map[string][]int64{
		`<minimize> x[1] </minimize>`:                            {5},
		`<minimize> sub(x[0],x[1]) </minimize>`:                  {-3},
		`<minimize type="sum"> x[] neg(x[0]) </minimize>`:        {7},
		`<minimize type="sum">` + weighted + `</minimize>`:       {5},
		`<minimize type="product"> x[] </minimize>`:              {20},
		`<minimize type="minimum">` + weighted + `</minimize>`:   {-5},
		`<minimize type="maximum">` + weighted + `</minimize>`:   {6},
		`<minimize type="nValues"> x[] </minimize>`:              {2},
		`<minimize type="lex"> x[] </minimize>`:                  {2, 5, 2},
		`<maximize> x[1] </maximize><minimize> x[0] </minimize>`: {5, 2},
	} {
		p := mustParse(t, instance(`<array id="x" size="[3]"> 0..9 </array>`, "", `<objectives combination="lexico">`+objectives+`</objectives>`))
		var got []int64
		for _, o := range p.Objectives {
			cost, _ := o.Expr.Eval([]int64{2, 5, 2})
			got = append(got, cost)
		}
		if !slices.Equal(got, want) || p.Objectives[0].Maximize != strings.HasPrefix(objectives, "<max") {
			t.Errorf("%s costs %v, want %v", objectives, got, want)
		}
	}
}

func TestGroupMembersShareTheirTemplate(t *testing.T) {
	p := mustParse(t, instance(`<array id="x" size="[3]"> 0..1 </array>`, `<block><group id="g">
<extension><list> %... </list><supports> (0,1) </supports></extension>
<args> x[0..1] </args>
<args> x[1..2] </args></group></block>
<slide><list> x[] </list><mdd><list> %0 %1 </list><transitions> (r,0,n)(n,1,t) </transitions></mdd></slide>`, ""))
	want := []ir.Constraint{{Kind: "extension", Name: "g[0]", Line: 5}, {Kind: "extension", Name: "g[1]", Line: 6}, {Kind: "mdd", Line: 7}, {Kind: "mdd", Line: 7}}
	if diff := cmp.Diff(want, p.Constraints, cmpopts.IgnoreFields(ir.Constraint{}, "Body")); diff != "" {
		t.Fatal(diff)
	}
	first, second := p.Constraints[0].Body.(*constraint.Table[*ir.Expr]), p.Constraints[1].Body.(*constraint.Table[*ir.Expr])
	if first.Tuples != second.Tuples || first.List[1] != second.List[0] {
		t.Error("the members do not share their tuples and variables")
	}
	if p.Constraints[2].Body.(*constraint.Regular[*ir.Expr]).Automaton != p.Constraints[3].Body.(*constraint.Regular[*ir.Expr]).Automaton {
		t.Error("the steps do not share their automaton")
	}
}

func TestXMLSpellingsAgree(t *testing.T) {
	clean := mustParse(t, instance(`<array id="x" size="[2]"> 0..15 </array>`, `<intension> lt(add(x[0],5),x[1]) </intension>`, ""))
	odd := "\uFEFF<?xml version='1.0'?>\r\n<!DOCTYPE instance SYSTEM 'none.dtd'><!-- <instance> -->\r\n" +
		`<instance xmlns:xsi="n" type = 'CSP' note="a > b &nbsp;" format="XCSP3" ><variables><?pi ?>` +
		"<array\tsize=' [2] [1]' id='unused' class='c'>0</array >" +
		`<array id="&#120;" size="[2]">0..1<!-- ] -->5</array></variables><constraints><block/>` +
		"<intension><function><![CDATA[lt (]]> add( x[0] ,\r\n+5 ) , &#x78;[1])</function></intension></constraints></instance>\r\n<!-- end -->"
	// Padding moves the end of the scanner's buffer through every construct.
	for shift := range len(odd) {
		padded := strings.Replace(odd, "<!-- <", "<!--"+strings.Repeat(" ", 64<<10-shift)+"<", 1)
		in, err := source.OpenText(context.Background(), iotest.HalfReader(strings.NewReader(padded)), "t.xml")
		if err != nil {
			t.Fatal(err)
		}
		p, err := Read(in)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Constraints[0].Body; !cmp.Equal(p.Vars[2:], clean.Vars) || !got.Holds([]int64{0, 0, 1, 7}) || got.Holds([]int64{0, 0, 2, 7}) {
			t.Fatalf("shifted by %d, the instance is misread", shift)
		}
	}
}

// expiring is done after it has been asked a number of times.
type expiring struct {
	context.Context
	left *int
}

func (c expiring) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledWhileExpanding(t *testing.T) {
	text := instance(`<array id="x" size="[10000]"> 0 1 </array>`, "<slide><list> x[] </list><sum><list> x[] </list><condition> (le,%0) </condition></sum></slide>", "")
	looks := 50
	if _, err := parse(expiring{context.Background(), &looks}, text); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range formCases() {
		f.Add(instance(formVariables, c.xml, ""))
	}
	f.Add(instance(mixed, "", `<objectives><minimize type="sum"> x[][] </minimize></objectives>`))
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parse(t.Context(), text)
		if err != nil {
			if fault := (*ir.Error)(nil); !errors.As(err, &fault) {
				t.Fatalf("%v is no *ir.Error", err)
			}
			return
		}
		values := make([]int64, len(p.Vars))
		for x := range values {
			values[x] = p.Hull(x).Lo
		}
		for _, c := range p.Constraints {
			c.Body.Holds(values)
			for _, e := range ir.Operands(c.Body) {
				requireLowered(t, e)
			}
		}
	})
}

func requireLowered(t *testing.T, e *ir.Expr) {
	if e.Op > ir.OpImp {
		t.Fatalf("operator %d outlived reading", e.Op)
	}
	for _, a := range e.Args {
		requireLowered(t, a)
	}
}

func TestANoBreakSpaceIsASpace(t *testing.T) {
	p := mustParse(t, instance("<var id=\"c\" type=\"symbolic\">\u00a0red&#160;green </var>", "<intension>eq(c,\u00a0green)</intension>", ""))
	if got := strings.Join(p.Symbols, ","); got != "red,green" || p.Check([]int64{1}) != nil {
		t.Errorf("the symbols are %q", got)
	}
	_, err := parse(t.Context(), instance("<var id=\"c\" type=\"symbolic\"> red\u200b green </var>", "", ""))
	if err == nil || !strings.Contains(err.Error(), "has an invisible character") {
		t.Errorf("a space of no width gave %v", err)
	}
}

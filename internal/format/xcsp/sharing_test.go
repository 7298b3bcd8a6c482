package xcsp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestMembersShareManyConstants(t *testing.T) {
	const side = 130
	distance := func(i, j int64) int64 { return (3*i + j) % 7 }
	var matrix, list strings.Builder
	for i := range int64(side) {
		cells := make([]string, side)
		for j := range cells {
			cells[j] = fmt.Sprint(distance(i, int64(j)))
		}
		list.WriteString(strings.Join(cells, " ") + " ")
		cells[i] = "None"
		matrix.WriteString("(" + strings.Join(cells, ",") + ")")
	}
	members := func(args string) string { return strings.Repeat("<args>"+args+"</args>", 2) + "</group>" }
	p := mustParse(t, instance(`<array id="x" size="[3]"> -1..20000 </array>`,
		`<group><element><matrix startRowIndex="1">`+matrix.String()+`</matrix><index>%0 %1</index><value>%2</value></element>`+members("x[]")+
			`<group><element><list startIndex="2">`+list.String()+`</list><index>%0</index><value>%1</value></element>`+members("x[0] x[2]"), ""))
	for k := 0; k < 4; k += 2 {
		if p.Constraints[k].Body.(*constraint.Table[*ir.Expr]).Tuples != p.Constraints[k+1].Body.(*constraint.Table[*ir.Expr]).Tuples {
			t.Errorf("constraints %d and %d do not share their constants", k, k+1)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		i, j, v := random.Int64N(side+2), random.Int64N(side+2)-1, random.Int64N(7)
		want := i >= 1 && i <= side && j >= 0 && j < side && j != i-1 && distance(i-1, j) == v
		if got := p.Constraints[0].Body.Holds([]int64{i, j, v}); got != want {
			t.Fatalf("matrix[%d][%d] = %d is %t", i, j, v, got)
		}
		at := i*side + j
		want = at >= 0 && at < side*side && distance(at/side, at%side) == v
		if got := p.Constraints[2].Body.Holds([]int64{at + 2, 0, v}); got != want {
			t.Fatalf("list[%d] = %d is %t", at+2, v, got)
		}
	}
}

func TestManyDifferentLists(t *testing.T) {
	const rows = constraint.FewRows + 2
	random := rand.New(rand.NewPCG(3, 4))
	for _, hi := range []int64{40, 1 << 25} {
		var lists strings.Builder
		for i := range rows {
			fmt.Fprintf(&lists, "<list>x[%d][]</list>", i)
		}
		p := mustParse(t, instance(fmt.Sprintf(`<array id="x" size="[%d][3]"> -2..%d </array>`, rows, hi),
			"<allDifferent>"+lists.String()+"<except>(0,0,0)(-9,1,1)</except></allDifferent>", ""))
		if _, linear := p.Constraints[0].Body.(*constraint.DifferentRows[*ir.Expr]); !linear {
			t.Errorf("values up to %d give a %T", hi, p.Constraints[0].Body)
		}
		edges := []int64{-2, -1, 0, hi}
		for range 200 {
			values := make([]int64, 3*rows)
			for i := range int64(rows) {
				values[3*i], values[3*i+1], values[3*i+2] = 1+i%30, 1+i/30, edges[random.IntN(4)]
			}
			for k := range 6 {
				values[k] = edges[random.IntN(4)]
			}
			copy(values[3:3+random.IntN(4)], values)
			want := !slices.Equal(values[:3], values[3:6]) || slices.Equal(values[:3], []int64{0, 0, 0})
			if got := p.Check(values) == nil; got != want {
				t.Fatalf("with the rows %v, holds is %t", values[:6], got)
			}
		}
	}
}

func TestSymbolsStandWhereLikeMeetsLike(t *testing.T) {
	const variables = `<array id="s" size="[2]" type="symbolic"> red green blue </array> <var id="n"> 0 1 </var>`
	for constraint, want := range map[string]int{
		`<extension><list>s[0] n</list><supports>({red,blue},0)(≠red,1)(pink,1)</supports></extension>`: 12,
		`<extension><list>s[]</list><supports>(*,c0)</supports></extension>`:                            6,
		`<allDifferent><list>s[]</list><except>red</except></allDifferent>`:                             14,
		`<allDifferent><list>s[0] n</list><list>s[1] 1</list></allDifferent>`:                           15,
		`<count><list>s[]</list><values>red</values><condition>(eq,n)</condition></count>`:              8,
		`<element><list>red s[0]</list><index>n</index><value>s[1]</value></element>`:                   6,
		`<intension>in(if(n,s[0],s[1]),set(red,green))</intension>`:                                     12,
		`<refutation><list>s[0] n</list><values>red 0</values></refutation>`:                            6,
		`<slide><list>s[]</list><intension>ne(%0,%1)</intension></slide>`:                               12,
		`<mdd><list>s[]</list><transitions>(a,red,b)(b,*,c)</transitions></mdd>`:                        6,
	} {
		p, got := mustParse(t, instance(variables, constraint, "")), 0
		eachAssignment(p, func(values []int64) {
			if p.Check(values) == nil {
				got++
			}
		})
		if got != want {
			t.Errorf("%s has %d solutions, want %d", constraint, got, want)
		}
	}
}

package xcsp

import (
	"slices"
	"testing"
)

const formVariables = `<array id="x" size="[4]"> -1..2 </array>`

// formCase is a constraint over formVariables, and its meaning written out.
type formCase struct {
	xml   string
	holds func(a, b, c, d int64) bool
}

func count(v int64, list ...int64) int64 {
	return int64(len(slices.DeleteFunc(list, func(item int64) bool { return item != v })))
}

func distinct(list ...int64) int64 {
	slices.Sort(list)
	return int64(len(slices.Compact(list)))
}

func TestFormsMeanWhatTheySay(t *testing.T) {
	for _, form := range formCases() {
		p, solutions, wrong := mustParse(t, instance(formVariables, form.xml, "")), 0, 0
		eachAssignment(p, func(x []int64) {
			want := form.holds(x[0], x[1], x[2], x[3])
			if want {
				solutions++
			}
			if got := p.Check(x) == nil; got != want {
				wrong++
			}
		})
		if wrong > 0 || solutions == 0 || solutions == 256 {
			t.Errorf("%s: wrong on %d of 256 assignments, of which %d are solutions", form.xml, wrong, solutions)
		}
	}
}

func formCases() []formCase {
	return []formCase{
		{`<intension>ge(sqr(add(x[0],1)),if(gt(x[1],0),abs(x[2]),neg(x[3])))</intension>`,
			func(a, b, c, d int64) bool { return b > 0 && (a+1)*(a+1) >= max(c, -c) || b <= 0 && (a+1)*(a+1) >= -d }},
		{`<intension>imp(lt(min(x[0],x[1]),max(x[2],0)),not(eq(sqr(x[3]),1)))</intension>`,
			func(a, b, c, d int64) bool { return min(a, b) >= max(c, 0) || d*d != 1 }},
		{`<intension>ge(x[0],x[1],x[2],x[3])</intension>`,
			func(a, b, c, d int64) bool { return a >= b && b >= c && c >= d }},
		{`<intension>or(lt(x[0],x[1],x[2]),gt(2,x[3],0))</intension>`,
			func(a, b, c, d int64) bool { return a < b && b < c || d == 1 }},
		{`<intension>not(le(x[0],div(2,x[1]),x[2]))</intension>`,
			func(a, b, c, d int64) bool { return b == 0 || a > 2/b || 2/b > c }},
		{`<group><intension>gt(%...)</intension><args>x[0..2]</args></group>`,
			func(a, b, c, d int64) bool { return a > b && b > c }},
		{`<intension>ne(x[0],x[1],x[2])</intension>`,
			func(a, b, c, d int64) bool { return distinct(a, b, c) == 3 }},
		{`<intension>in(x[0],set(2,x[1]))</intension>`,
			func(a, b, c, d int64) bool { return a == 2 || a == b }},
		{`<intension>notin(x[0],set(2,x[1]))</intension>`,
			func(a, b, c, d int64) bool { return a != 2 && a != b }},
		{`<intension>or(in(x[0],set()),notin(div(2,x[1]),set(1)))</intension>`,
			func(a, b, c, d int64) bool { return b != 0 && b != 2 }},
		{`<extension><list>x[0..1]</list><supports>(0, 1) (*,-1)(9,9)</supports></extension>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 1 || b == -1 }},
		{`<extension><list>x[0]</list><supports>-1 1..5</supports></extension>`,
			func(a, b, c, d int64) bool { return a != 0 }},
		{`<extension><list>x[0]</list><conflicts>(1)(2)</conflicts></extension>`,
			func(a, b, c, d int64) bool { return a < 1 }},
		{`<extension><list>x[0..1]</list><conflicts id="t">(1,1)</conflicts></extension><extension><list>x[2..3]</list><supports as="t"></supports></extension>`,
			func(a, b, c, d int64) bool { return (a != 1 || b != 1) && c == 1 && d == 1 }},
		{`<extension type="hybrid-1"><list>x[0..2]</list><supports>(≠1,0..1,*)({1,2},∁{0,2},≥1)(﹤0,﹥1,≤0)</supports></extension>`,
			func(a, b, c, d int64) bool {
				return a != 1 && (b == 0 || b == 1) || a >= 1 && b != 0 && b != 2 && c >= 1 || a < 0 && b > 1 && c <= 0
			}},
		{`<extension type="hybrid-2"><list>x[0..2]</list><conflicts>(c1,*,﹥c0-1)(*,≠c0+1,c0-c1)</conflicts></extension>`,
			func(a, b, c, d int64) bool { return (a != b || c <= a-1) && (b == a+1 || c != a-b) }},
		{`<regular><list>x[0..1]</list><transitions>(p,0,p)(p,0,q)(q,1,r)(p,2,r)</transitions><start>p</start><final>r</final></regular>`,
			func(a, b, c, d int64) bool { return a == 0 && b >= 1 }},
		{`<regular><list>x[0..1]</list><transitions>(p,≠0,q)(q,{0,1},r)(q,-1,s)</transitions><start>p</start><final>r s</final></regular>`,
			func(a, b, c, d int64) bool { return a != 0 && b < 2 }},
		{`<mdd><list>x[0..1]</list><transitions>(n,1,t)(r,0,n)(r,2,m)(m,-1,t)</transitions></mdd>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 1 || a == 2 && b == -1 }},
		{`<allDifferent><list>x[0..2]</list><except>0 1</except></allDifferent>`,
			func(a, b, c, d int64) bool { return count(2, a, b, c) < 2 && count(-1, a, b, c) < 2 }},
		{`<allDifferent><list>x[0..1]</list><list>x[2..3]</list></allDifferent>`,
			func(a, b, c, d int64) bool { return a != c || b != d }},
		{`<allDifferent><list>x[0..1]</list><list>x[2..3]</list><except>(0,0)(1,2)</except></allDifferent>`,
			func(a, b, c, d int64) bool { return a != c || b != d || a == 0 && b == 0 || a == 1 && b == 2 }},
		{`<allDifferent><matrix>(x[0],x[1])(x[2],x[3])</matrix><except>0</except></allDifferent>`,
			func(a, b, c, d int64) bool { return (a != b && a != c || a == 0) && (d != b && d != c || d == 0) }},
		{`<allEqual>x[0..1] add(x[2],1)</allEqual>`,
			func(a, b, c, d int64) bool { return a == b && b == c+1 }},
		{`<allEqual><list>x[0..2]</list><except>0</except></allEqual>`,
			func(a, b, c, d int64) bool { return distinct(a, b, c, 0) <= 2 }},
		{`<allEqual><list>x[0..1]</list><list>x[2..3]</list></allEqual>`,
			func(a, b, c, d int64) bool { return a == c && b == d }},
		{`<ordered><list>x[0..2]</list><operator>gt</operator></ordered>`,
			func(a, b, c, d int64) bool { return a > b && b > c }},
		{`<ordered case="increasing">x[0..2]</ordered>`,
			func(a, b, c, d int64) bool { return a <= b && b <= c }},
		{`<ordered><list>x[0..2]</list><lengths>1 x[3]</lengths><operator>le</operator></ordered>`,
			func(a, b, c, d int64) bool { return a+1 <= b && b+d <= c }},
		{`<lex><list>x[0..1]</list><list>x[2..3]</list><operator>ge</operator></lex>`,
			func(a, b, c, d int64) bool { return a > c || a == c && b >= d }},
		{`<lex><list>x[0..1]</list><list>1 0</list><operator>le</operator></lex>`,
			func(a, b, c, d int64) bool { return a < 1 || a == 1 && b <= 0 }},
		{`<lex><matrix>(x[0],x[1])(x[2],x[3])</matrix><operator>lt</operator></lex>`,
			func(a, b, c, d int64) bool { return (a < c || a == c && b < d) && (a < b || a == b && c < d) }},
		{`<precedence>x[0..1]</precedence>`,
			func(a, b, c, d int64) bool { return a == -1 && b <= 0 }},
		{`<precedence><list>x[0..1]</list><values>2 0</values></precedence>`,
			func(a, b, c, d int64) bool { return a != 0 && (b != 0 || a == 2) }},
		{`<precedence><list>x[0..1]</list><values covered="true">1..2</values></precedence>`,
			func(a, b, c, d int64) bool { return a == 1 && b == 2 }},
		{`<sum><list>x[0..2]</list><coeffs>2x2 x[3]</coeffs><condition>(gt,x[0])</condition></sum>`,
			func(a, b, c, d int64) bool { return 2*a+2*b+d*c > a }},
		{`<sum><list>x[0] eq(x[1],2)</list><condition>( in , {0,2} )</condition></sum>`,
			func(a, b, c, d int64) bool { return a+count(2, b) == 0 || a+count(2, b) == 2 }},
		{`<count><list>x[0..2]</list><values>1</values><condition>(eq,x[3])</condition></count>`,
			func(a, b, c, d int64) bool { return count(1, a, b, c) == d }},
		{`<count><list>x[0..2]</list><values>0 2</values><condition>(in,1..2)</condition></count>`,
			func(a, b, c, d int64) bool { return (count(0, a, b, c)+count(2, a, b, c))%3 != 0 }},
		{`<count><list>x[0..1]</list><values>x[2..3]</values><condition>(ne,1)</condition></count>`,
			func(a, b, c, d int64) bool { return (a == c || a == d) == (b == c || b == d) }},
		{`<nValues><list>x[0..2]</list><except>0</except><condition>(eq,x[3])</condition></nValues>`,
			func(a, b, c, d int64) bool { return distinct(a, b, c, 0)-1 == d }},
		{`<cardinality><list>x[0..1]</list><values>x[2] 1</values><occurs>1..2 x[3]</occurs></cardinality>`,
			func(a, b, c, d int64) bool { return count(c, a, b) > 0 && count(1, a, b) == d }},
		{`<minimum><list>x[0..2]</list><condition>(lt,x[3])</condition></minimum>`,
			func(a, b, c, d int64) bool { return min(a, b, c) < d }},
		{`<maximum><list startIndex="1">x[0..1]</list><index rank="last">x[3]</index><condition>(ge,1)</condition></maximum>`,
			func(a, b, c, d int64) bool { return max(a, b) >= 1 && (d == 1 && a > b || d == 2 && b >= a) }},
		{`<maximumArg><list>x[0..1]</list><condition>(eq,x[3])</condition></maximumArg>`,
			func(a, b, c, d int64) bool { return d == 0 && a >= b || d == 1 && b >= a }},
		{`<maximumArg rank="first"><list>x[0..2]</list><condition>(eq,x[3])</condition></maximumArg>`,
			func(a, b, c, d int64) bool { return int64(slices.Index([]int64{a, b, c}, max(a, b, c))) == d }},
		{`<minimumArg><list>x[0..2]</list><condition>(ne,1)</condition></minimumArg>`,
			func(a, b, c, d int64) bool { return min(a, c) <= b }},
		{`<minimumArg rank="first"><list>x[0..2]</list><condition>(gt,x[3])</condition></minimumArg>`,
			func(a, b, c, d int64) bool { return int64(slices.Index([]int64{a, b, c}, min(a, b, c))) > d }},
		{`<minimumArg rank="last"><list>x[0..2]</list><condition>(le,x[3])</condition></minimumArg>`,
			func(a, b, c, d int64) bool { return int64(2-slices.Index([]int64{c, b, a}, min(a, b, c))) <= d }},
		{`<element><list startIndex="1">x[0] 2</list><index>x[1]</index><value>x[2]</value></element>`,
			func(a, b, c, d int64) bool { return b == 1 && a == c || b == 2 && c == 2 }},
		{`<element><list>x[0..1]</list><index rank="first">x[2]</index><condition>(gt,0)</condition></element>`,
			func(a, b, c, d int64) bool { return c == 0 && a > 0 || c == 1 && b > 0 && a <= 0 }},
		{`<element><list>x[0..2]</list><value>x[3]</value></element>`,
			func(a, b, c, d int64) bool { return count(d, a, b, c) > 0 }},
		{`<element reifiedBy="x[3]"><list>x[0..2]</list><value>2</value></element>`,
			func(a, b, c, d int64) bool { return (count(2, a, b, c) > 0) == (d != 0) }},
		{`<element><matrix startRowIndex="1">(0,1)(2,x[3])</matrix><index>x[0..1]</index><value>x[2]</value></element>`,
			func(a, b, c, d int64) bool {
				return a == 1 && (b == 0 || b == 1) && c == b || a == 2 && (b == 0 && c == 2 || b == 1 && c == d)
			}},
		{`<channel>x[0..1]</channel>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 1 || a == 1 && b == 0 }},
		{`<channel><list startIndex="1">x[0..1]</list><list>x[2..3]</list></channel>`,
			func(a, b, c, d int64) bool {
				return a == 0 && b == 1 && c == 1 && d == 2 || a == 1 && b == 0 && c == 2 && d == 1
			}},
		{`<channel><list>x[0..1]</list><value>x[2]</value></channel>`,
			func(a, b, c, d int64) bool { return c == 0 && a == 1 && b != 1 || c == 1 && b == 1 && a != 1 }},
		{`<noOverlap><origins>x[0..1]</origins><lengths>2 x[2]</lengths></noOverlap>`,
			func(a, b, c, d int64) bool { return c == 0 || a+2 <= b || b+c <= a }},
		{`<noOverlap zeroIgnored="false"><origins>x[0..1]</origins><lengths>2 0</lengths></noOverlap>`,
			func(a, b, c, d int64) bool { return b != a+1 }},
		{`<noOverlap><origins>(x[0],x[1])(x[2],x[3])</origins><lengths>(1,2)(1,1)</lengths></noOverlap>`,
			func(a, b, c, d int64) bool { return a != c || b+2 <= d || d+1 <= b }},
		{`<cumulative><origins>x[0..1]</origins><lengths>1 1</lengths><ends>x[2] 1</ends><heights>1 1</heights><condition>(lt,x[3])</condition></cumulative>`,
			func(a, b, c, d int64) bool { return c == a+1 && b == 0 && d == 2 && a != b }},
		{`<cumulative><origins>x[0..1]</origins><lengths>2 1</lengths><heights>1 2</heights><condition>(in,0..2)</condition></cumulative>`,
			func(a, b, c, d int64) bool { return b < a || b > a+1 }},
		{`<cumulative><origins>x[0..1]</origins><lengths>2 1</lengths><heights>1 2</heights><condition>(ne,2)</condition></cumulative>`,
			func(a, b, c, d int64) bool { return b == a || b == a+1 }},
		{`<cumulative><origins>x[0..1]</origins><lengths>2 1</lengths><heights>1 -1</heights><condition>(ge,x[2])</condition></cumulative>`,
			func(a, b, c, d int64) bool { return c < 0 || c == 0 && (b == a || b == a+1) }},
		{`<binPacking><list>x[0..2]</list><sizes>1 1 2</sizes><condition>(le,x[3])</condition></binPacking>`,
			func(a, b, c, d int64) bool { return d == 2 && c != a && c != b }},
		{`<binPacking><list>x[0..2]</list><sizes>1 1 2</sizes><condition>(ge,2)</condition></binPacking>`,
			func(a, b, c, d int64) bool { return a == b || a == c && b == c }},
		{`<binPacking><list>x[0] mul(x[1],9999)</list><sizes>1 1</sizes><condition>(eq,2)</condition></binPacking>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 0 }},
		{`<binPacking><list>x[0..1]</list><sizes>1 2</sizes><limits>1 x[2]</limits></binPacking>`,
			func(a, b, c, d int64) bool { return b != 0 && count(1, a)+2*count(1, b) <= c }},
		{`<binPacking><list>x[0..1]</list><sizes>1 2</sizes><loads>x[2..3]</loads></binPacking>`,
			func(a, b, c, d int64) bool { return count(0, a)+2*count(0, b) == c && count(1, a)+2*count(1, b) == d }},
		{`<binPacking><list>x[0..1]</list><sizes>1 2</sizes><conditions startIndex="1">(eq,x[2])(gt,1)</conditions></binPacking>`,
			func(a, b, c, d int64) bool { return b == 2 && count(1, a) == c }},
		{`<knapsack><list>x[0..1]</list><weights>2 3</weights><condition>(le,4)</condition><profits>1 5</profits><condition>(ge,x[2])</condition></knapsack>`,
			func(a, b, c, d int64) bool { return 2*a+3*b <= 4 && a+5*b >= c }},
		{`<flow><list>x[0..2]</list><balance>2 0 -2</balance><arcs>(1,2)(2,3)(1,3)</arcs><weights>1 1 0</weights><condition>(le,x[3])</condition></flow>`,
			func(a, b, c, d int64) bool { return a+c == 2 && a == b && a+b <= d }},
		{`<circuit><list>x[0..2]</list><size>x[3]</size></circuit>`,
			func(a, b, c, d int64) bool {
				return d == 2 && (a == 1 && b == 0 && c == 2 || a == 2 && b == 1 && c == 0 || a == 0 && b == 2 && c == 1)
			}},
		{`<circuit startIndex="1">x[0..1]</circuit>`,
			func(a, b, c, d int64) bool { return a == 2 && b == 1 }},
		{`<instantiation><list>x[]</list><values>1x2 * -1</values></instantiation>`,
			func(a, b, c, d int64) bool { return a == 1 && b == 1 && d == -1 }},
		{`<refutation><list>x[0..1]</list><values>1 2</values></refutation>`,
			func(a, b, c, d int64) bool { return a != 1 && b != 2 }},
		{`<clause>x[0] not(x[1])</clause>`,
			func(a, b, c, d int64) bool { return a != 0 || b == 0 }},
		{`<allDifferent hreifiedFrom="x[2]">x[0..1]</allDifferent>`,
			func(a, b, c, d int64) bool { return c == 0 || a != b }},
		{`<ordered hreifiedTo="x[3]"><list>x[0..2]</list><operator>lt</operator></ordered>`,
			func(a, b, c, d int64) bool { return a >= b || b >= c || d != 0 }},
		{`<group><intension>gt(%1,%0)</intension><args>x[0..1]</args><args>0 add(x[2],x[3])</args></group>`,
			func(a, b, c, d int64) bool { return b > a && c+d > 0 }},
		{`<group><intension>in(%0,set(%1,%2))</intension><args>x[0] 1 2</args><args>x[1] x[2] 0</args></group>`,
			func(a, b, c, d int64) bool { return a > 0 && (b == c || b == 0) }},
		{`<group><sum><list>%...</list><condition>(in,%0)</condition></sum><args>1..2 x[0..1]</args><args>{0} x[1..3]</args></group>`,
			func(a, b, c, d int64) bool { return (a+b == 1 || a+b == 2) && b+c+d == 0 }},
		{`<group><noOverlap><origins>(%0,0)(%1,0)</origins><lengths>(1,1)(1,1)</lengths></noOverlap><args>x[0..1]</args><args>x[2..3]</args></group>`,
			func(a, b, c, d int64) bool { return a != b && c != d }},
		{`<slide><list>x[]</list><intension>le(%0,%1)</intension></slide>`,
			func(a, b, c, d int64) bool { return a <= b && b <= c && c <= d }},
		{`<slide circular="true"><list offset="2">x[]</list><allDifferent>%0 %1 %2</allDifferent></slide>`,
			func(a, b, c, d int64) bool { return distinct(a, b, c) == 3 && distinct(c, d, a) == 3 }},
		{`<slide><list>x[0..1]</list><list>x[2..3]</list><intension>lt(%0,%1)</intension></slide>`,
			func(a, b, c, d int64) bool { return a < c && b < d }},
		{`<instantiation id="s" type="optimum" cost="3"><list>x[0..1]</list><values>1 2</values></instantiation>`,
			func(a, b, c, d int64) bool { return a == 1 && b == 2 }},
		{`<allEqual><list>x[0]</list><list>x[1]</list><list>x[2]</list><except>(0)(2)</except></allEqual>`,
			func(a, b, c, d int64) bool { return count(1, a, b, c) == 0 || count(-1, a, b, c) == 0 }},
		{`<allEqual><list>x[0..1]</list><list>x[2..3]</list><except>(0,1)</except></allEqual>`,
			func(a, b, c, d int64) bool { return a == c && b == d || a == 0 && b == 1 || c == 0 && d == 1 }},
		{`<extension type="hybrid-2"><list>x[0..2]</list><supports>(*,2-c0,﹥c0+-1)(≠1+c1,{0,2},∁1..1)(-1-c2,1+1,≤c0--1)</supports></extension>`,
			func(a, b, c, d int64) bool {
				return b == 2-a && c > a-1 || a != 1+b && (b == 0 || b == 2) && c != 1 || a == -1-c && b == 2 && c <= a+1
			}},
		{`<element><matrix>(None,x[3])(2,None)</matrix><index>x[0..1]</index><condition>(ge,x[2])</condition></element>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 1 && d >= c || a == 1 && b == 0 }},
		{`<allDifferent><matrix>(None,x[0])(x[1],x[2])</matrix></allDifferent>`,
			func(a, b, c, d int64) bool { return a != c && b != c }},
		{`<group><ordered><list>%0 %1</list><operator>%2</operator></ordered><args>x[0..1] lt</args><args>x[2..3] ge</args></group>`,
			func(a, b, c, d int64) bool { return a < b && c >= d }},
		{`<group><sum><list>%...</list><condition>%0</condition></sum><args>(le, 1) x[0..1]</args><args>(in,{0,3}) x[2..3]</args></group>`,
			func(a, b, c, d int64) bool { return a+b <= 1 && (c+d == 0 || c+d == 3) }},
		{`<group><sum><list>%0 %1</list><condition>(%2,%3)</condition></sum><args>x[0..1] gt x[2]</args><args>x[2..3] notin 0..1</args></group>`,
			func(a, b, c, d int64) bool { return a+b > c && c+d != 0 && c+d != 1 }},
		{`<group><mdd><list>%0 %1</list><transitions>%2</transitions></mdd><args>x[0..1] (r,0,n)(n,1,t)</args><args>x[2..3] (r,1,n)(n,2,t)(n,0,t)</args></group>`,
			func(a, b, c, d int64) bool { return a == 0 && b == 1 && c == 1 && (d == 0 || d == 2) }},
		{`<group><regular><list>%0</list><transitions>(p,0,q)(q,≥1,x)(p,2,x)</transitions><start>%1</start><final>%...</final></regular><args>x[0] p q x</args><args>x[1] q x</args><args>x[2] p x</args></group>`,
			func(a, b, c, d int64) bool { return (a == 0 || a == 2) && b >= 1 && c == 2 }},
		{`<group><extension><list>%0 %1</list><supports>(%2,%3)(2,2)</supports></extension><args>x[0..1] 1x2</args><args>x[2..3] * -1</args></group>`,
			func(a, b, c, d int64) bool { return a == b && a >= 1 && (d == -1 || c == 2 && d == 2) }},
		{`<group><flow><list>%0 %1</list><balance>1 -1</balance><arcs>%2</arcs></flow><args>x[0..1] (0,1)(0,1)</args><args>x[2..3] (0,1)(1,0)</args></group>`,
			func(a, b, c, d int64) bool { return a+b == 1 && c-d == 1 }},
		{`<group><noOverlap><origins>%0 %1</origins><lengths>%...</lengths></noOverlap><args>(x[0],0) (x[1],0) (1,1)(1,1)</args><args>x[2..3] 2 1</args></group>`,
			func(a, b, c, d int64) bool { return a != b && d != c && d != c+1 }},
		{`<group><element><list startIndex="%0">1 2</list><index>%1</index><value>%2</value></element><args>0 x[0..1]</args><args>1 x[2..3]</args></group>`,
			func(a, b, c, d int64) bool { return (a == 0 || a == 1) && b == a+1 && c >= 1 && d == c }},
		{`<group><lex><matrix>%0</matrix><operator>lt</operator></lex><args>(x[0],x[1])(x[2],x[3])</args></group>`,
			func(a, b, c, d int64) bool { return (a < c || a == c && b < d) && (a < b || a == b && c < d) }},
		{`<slide circular="true"><list>x[]</list><intention>ne(%0,%1)</intention></slide>`,
			func(a, b, c, d int64) bool { return a != b && b != c && c != d && d != a }},
		{`<allDifferent reifiedBy="x[3]">x[0..2]</allDifferent>`,
			func(a, b, c, d int64) bool { return (distinct(a, b, c) == 3) == (d != 0) }},
		{`<not><regular><list>x[0..1]</list><transitions>(p,0,p)(p,0,q)(q,1,r)(p,2,r)</transitions><start>p</start><final>r</final></regular></not>`,
			func(a, b, c, d int64) bool { return a != 0 || b < 1 }},
		{`<ifThenElse><intension>gt(x[3],0)</intension><allDifferent>x[0..2]</allDifferent><sum><list>x[]</list><condition>(gt,1)</condition></sum></ifThenElse>`,
			func(a, b, c, d int64) bool { return d > 0 && distinct(a, b, c) == 3 || d <= 0 && a+b+c+d > 1 }},
		{`<ifThen><circuit>x[0..1]</circuit><and><clause>x[2]</clause><not><clause>x[3]</clause></not></and></ifThen>`,
			func(a, b, c, d int64) bool { return a != 1 || b != 0 || c != 0 && d == 0 }},
		{`<xor><extension><list>x[0..1]</list><supports>(1,*)</supports></extension><iff><clause>x[2]</clause><clause>x[3]</clause></iff></xor>`,
			func(a, b, c, d int64) bool { return (a == 1) != ((c != 0) == (d != 0)) }},
		{`<group><or><allDifferent>%0 %1</allDifferent><intension>eq(%0,%2)</intension></or><args>x[0..1] 0</args><args>x[2..3] 2</args></group>`,
			func(a, b, c, d int64) bool { return (a != b || a == 0) && (c != d || c == 2) }},
	}
}

package xcsp

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

func answered(t testing.TB) *ir.Problem {
	return mustParse(t, instance(
		`<array id="x" size="[2][2]"><domain for="x[0][] x[1][1]"> 0..5 </domain></array><var id="c" type="symbolic"> red box2 </var><var id="free"> 3 4 </var>`,
		`<intension> le(x[0][0],x[0][1]) </intension><intension> eq(c,box2) </intension>`,
		`<objectives><minimize type="sum"> x[][] </minimize></objectives>`))
}

func readAnswer(t testing.TB, p *ir.Problem, text string) (*Answer, error) {
	in, err := source.OpenText(t.Context(), strings.NewReader(text), "answer")
	if err != nil {
		return nil, err
	}
	return ReadAnswer(in, p)
}

func verdict(t testing.TB, p *ir.Problem, text string) error {
	a, err := readAnswer(t, p, text)
	if err != nil {
		return err
	}
	return CheckAnswer(p, a)
}

func solution(list, values string) string {
	return "<instantiation> <list> " + list + " </list> <values> " + values + " </values> </instantiation>"
}

func TestPrinter(t *testing.T) {
	p := answered(t)
	p.Vars = append(p.Vars, ir.Variable{Name: "aux", Domain: ir.Range(0, 0), Hidden: true}, ir.Variable{Name: "a<b", Domain: ir.Range(-1, 0)})
	got := string(NewPrinter(p).Append([]byte("v "), []int64{1, 1, 2, 1, 4, 0, -1}, false))
	const want = `v <instantiation type="solution" cost="4"> <list> x[][] c free a&#60;b </list> <values> 1 1 * 2 box2 4 -1 </values> </instantiation>`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if err := verdict(t, p, got); err != nil {
		t.Error(err)
	}
}

func goodAnswers() []string {
	return []string{
		"c " + solution("c", "red") + "\no 9  0.1 ham=3\nv " + solution("c", "red") + "\no 4\ns OPTIMUM FOUND\nv  " + solution("x[][] c free", "1x2 * 2 box2 *"),
		"\x1b[92mo 4\x1b[0m\r\ns SATISFIABLE\r\nv <instantiation cost='4'>\r\nv <list> x[0][0] x[0][1]\r\nc noise\r\nv x[1][1] c </list>\r\nv <values> 1 1 2 box2 </values>\r\nv </instantiation>\r\n",
		"c a remark\ro 4\rs SATISFIABLE\rv " + solution("x[][] c", "1 1 * 2 box2") + "\r",
		"\uFEFF<?xml version=\"1.0\"?>\n" + solution("x[0][0..1] x[1][]\nc \n", "+1 1 * 2 box2"),
		`{"status": "optimum", "objective": 4, "bound": 4, "solution": {"x[0][1]": 1, "x[0][0]": 1, "x[1][1]": 2, "c": "box2"}}`,
	}
}

func TestAnswersInEveryStyle(t *testing.T) {
	p := answered(t)
	want := []ir.Assignment{{Var: 0, Value: 1}, {Var: 1, Value: 1}, {Var: 2, Value: 2}, {Var: 3, Value: 1}}
	for _, text := range goodAnswers() {
		a, err := readAnswer(t, p, text)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if diff, err := cmp.Diff(want, a.Assignments), CheckAnswer(p, a); diff != "" || err != nil {
			t.Errorf("%q: %v %s", text, err, diff)
		}
	}
}

func TestBadAnswers(t *testing.T) {
	p, right := answered(t), solution("x[][] c", "1 1 * 2 box2")
	for _, c := range [][2]string{
		{solution("x[][] c", "2 1 * 2 box2"), "t.xml:3: intension is violated"},
		{solution("x[][] c", "1 9 * 2 box2"), "9 is not in the domain of x[0][1]"},
		{solution("x[][] c", "1 * * 2 box2"), "x[0][1] has no value, but intension uses it"},
		{solution("x[0][] c", "1 1 box2"), "x[1][1] has no value, but the objective uses it"},
		{solution("x[][] c", "1x4 box2"), "undefined cell"},
		{solution("x[][] c", "1 1"), "5 variables but 2 values"},
		{solution("c c", "red red"), "given a value twice"},
		{solution("c", "0"), `"0" is not a value of c`},
		{"\n" + solution("y", "1"), `answer:2: the instance has no variable "y"`},
		{"o 3\nv " + right, "costs 4, but the last cost reported is 3"},
		{strings.Replace(right, ">", ` cost="5">`, 1), "costs 4, but declares 5"},
		{"s UNSATISFIABLE\nv " + right, "yet gives a solution"},
		{"s SATISFIABLE", "gives no solution"},
		{"s UNSATISFIABLE", ErrNoSolution.Error()},
		{"v " + right[:30], "ends inside"},
		{"hello", "found no answer"},
		{"{\n\"status\": ", "answer:2: not an answer in JSON"},
	} {
		if err := verdict(t, p, c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%q: got %v, want %s", c[0], err, c[1])
		}
	}
}

func TestStarForAFixedTermOfTheObjective(t *testing.T) {
	p := mustParse(t, instance(`<var id="a"> 7 </var>`, "", `<objectives><minimize> a </minimize></objectives>`))
	if err := verdict(t, p, "o 7\nv "+solution("a", "*")); err != nil {
		t.Error(err)
	}
}

func FuzzReadAnswer(f *testing.F) {
	p := answered(f)
	for _, text := range goodAnswers() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var fault *ir.Error
		if err := verdict(t, p, text); err != nil && !errors.Is(err, ErrNoSolution) && !errors.As(err, &fault) {
			t.Fatalf("%v is no *ir.Error", err)
		}
	})
}

package annotation

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

func TestEachChoiceTakesWhatItsNameSays(t *testing.T) {
	net := engine.NewNetwork()
	wide, narrow, gapped := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(3, 4)), net.NewVar(ir.DomainOf(1, 7, 8, 20))
	frame := &branch.Frame{Engine: engine.New(net, new(atomic.Bool))}
	scores := &Scores{Weights: &branch.Weights{Frame: frame}}
	for _, c := range []struct {
		variable, value string
		want            engine.Lit
	}{
		{"first_fail", "indomain_max", engine.EQ(narrow, 4)},
		{"anti_first_fail", "indomain_split", engine.LE(wide, 4)},
		{"largest", "indomain_median", engine.EQ(gapped, 7)},
		{"max_regret", "indomain_middle", engine.EQ(gapped, 8)},
		{"smallest", "outdomain_min", engine.NE(wide, 0)},
		{"unheard_of", "unheard_of", engine.EQ(wide, 0)},
	} {
		variables, values := Choices([]ir.Phase{{VarChoice: c.variable, ValueChoice: c.value}})
		if got := values[0].Literal(frame, variables[0](scores, []engine.Var{wide, narrow, gapped})); got != c.want {
			t.Errorf("%s and %s give %v, want %v", c.variable, c.value, got, c.want)
		}
	}
}

func TestAnUnknownChoiceIsNamedOnce(t *testing.T) {
	odd := ir.Phase{VarChoice: "oldest", ValueChoice: "indomain_max"}
	want := []string{`the variable choice "oldest" is unknown; input_order takes its place`}
	if got := UnknownChoices([]ir.Phase{odd, odd}); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAStaticSearchIsLexicographic(t *testing.T) {
	for choices, want := range map[[2]string]bool{
		{"input_order", "indomain_split"}: true, {"first_fail", "indomain_min"}: false, {"input_order", "indomain_median"}: false,
	} {
		if got := Lexicographic([]ir.Phase{{Vars: []int{0, 1}, VarChoice: choices[0], ValueChoice: choices[1]}}); got != want {
			t.Errorf("%v: got %t", choices, got)
		}
	}
}

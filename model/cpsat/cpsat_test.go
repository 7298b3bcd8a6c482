package cpsat_test

import (
	"context"
	"fmt"
	"log"
	"os/exec"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model/cpsat"
	"github.com/regatta-solver/regatta/portfolio"
)

func Example() {
	ctx := context.Background()
	m, err := cpsat.ReadFile(ctx, "../../testdata/cpsat/tour.pb")
	if err != nil {
		log.Fatal(err)
	}
	result, err := portfolio.Solve(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cpsat.Objective(m, result.Best.Objective), result.Best.Values(m.Vars()))
	// Output: 3.75 [1 1 1 0 0 0]
}

func TestAnotherFormatIsNamed(t *testing.T) {
	_, err := cpsat.Read(t.Context(), strings.NewReader("<instance/>"), "a.xml")
	if fmt.Sprint(err) != "a.xml: this is XCSP3, not a CP-SAT model" {
		t.Errorf("got %v", err)
	}
}

func TestTheSolverAloneLinksNoProtobuf(t *testing.T) {
	imports, err := exec.Command("go", "list", "-deps", "..", "../../portfolio").Output()
	if err != nil || strings.Contains(string(imports), "protobuf") {
		t.Errorf("%v: %s", err, imports)
	}
}

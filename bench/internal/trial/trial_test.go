package trial

import (
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/model"
)

func TestTheLineGivesTheCostAndNotTheObjective(t *testing.T) {
	m := model.New()
	x := m.Int("x", 3, 9)
	m.Minimize(model.Add(x, 100))
	line, best, err := Settings{Limit: time.Minute, Workers: 1, Mix: []string{"auto"}}.Solve(m, x)
	if err != nil || best.Value(x) != 3 || !strings.HasPrefix(line, "status=optimum ") || !strings.Contains(line, " cost=3 ") {
		t.Errorf("got %q and %v", line, err)
	}
}

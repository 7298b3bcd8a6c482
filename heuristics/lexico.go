package heuristics

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Lexico is lexico: variables in the order declared.
func Lexico() Ordering {
	return define("lexico", "variables in the order declared", newLexico, strategy.Settings{branch.KeyLastConflict: "0", branch.KeyFAC: "false"})
}

func newLexico(*branch.Frame, strategy.Settings) branch.Ordering { return branch.InOrder{} }

// Package sharing is the lock-free board on which the strategies of one race
// tell each other what they find. Nobody waits: a slow reader loses hints, but
// never a solution or a bound.
//
// A program chooses what goes on the board:
//
//	portfolio.Solve(ctx, m, portfolio.WithSharing(sharing.SolutionsAndBounds()))
package sharing

import "github.com/regatta-solver/regatta/internal/search/strategy"

// Policy says what strategies tell each other.
type Policy strategy.Sharing

// Everything shares solutions, bounds, short nogoods and clauses, and FAC variables.
// It is the default.
func Everything() Policy { return Policy(strategy.NewSharing(newBoard, false)) }

// SolutionsAndBounds shares nothing else, as the flag --no-sharing does.
func SolutionsAndBounds() Policy { return Policy(strategy.NewSharing(newBoard, true)) }

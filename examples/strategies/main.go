// Strategies races the papers' algorithms, in a mix built without strings, to find the
// shortest Golomb ruler.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/regatta-solver/regatta/fac"
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/mac"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
	"github.com/regatta-solver/regatta/sharing"
	"github.com/regatta-solver/regatta/sls"
)

const n = 7

func main() {
	m := model.New()
	marks := m.Ints("mark", n, 0, n*n)
	var distances []model.Expr
	for i, mark := range marks {
		for _, earlier := range marks[:i] {
			distances = append(distances, model.Sub(mark, earlier))
		}
	}
	m.Add(model.Eq(marks[0], 0), model.Increasing(marks...), model.AllDifferent(distances...))
	m.Minimize(marks[n-1])

	result, err := portfolio.Solve(context.Background(), m,
		portfolio.WithStrategies(
			mac.New(heuristics.PickDom(heuristics.PickMode(0)), mac.LastConflict(2)),
			mac.New(heuristics.CHS(), mac.Restarts(mac.Luby), mac.Learning(true)),
			sls.New(),
			fac.New(fac.Hybrid(false))),
		portfolio.WithSharing(sharing.SolutionsAndBounds()))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at length %d: %v\n", result.Status, result.Best.Objective, result.Best.Values(marks))
	for _, s := range result.Strategies {
		fmt.Printf("%-28s %6d decisions\n", s.Name, s.Decisions)
	}
}

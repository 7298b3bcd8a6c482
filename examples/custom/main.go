// Custom adds a global constraint of its own: a chemist's shelf on which no three
// neighbouring jars weigh more together than the plank can carry.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// slidingSum keeps the sum of every run of so many items within a limit.
func slidingSum(list []model.Expr, run int, limit int64) model.Constraint {
	return model.Custom(model.Definition{
		Name: "slidingSum",
		// This is all that a constraint needs.
		Holds: func(values []int64) bool {
			var sum int64
			for i, v := range values {
				sum += v
				if i >= run {
					sum -= values[i-run]
				}
				if i >= run-1 && sum > limit {
					return false
				}
			}
			return true
		},
		// This makes it fast: an item may take only the room that the others leave.
		Propagate: func(d model.Domains) bool {
			for first := 0; first+run <= len(list); first++ {
				room := limit
				for i := first; i < first+run; i++ {
					room -= d.Min(i)
				}
				for i := first; i < first+run; i++ {
					if !d.SetMax(i, d.Min(i)+room) {
						return false
					}
				}
			}
			return true
		},
	}, list...)
}

func main() {
	ctx, m := context.Background(), model.New()
	jars := m.Ints("jar", 9, 1, 9)
	m.Add(model.Named("one of each weight", model.AllDifferent(jars...)), model.Named("the plank", slidingSum(jars, 3, 16)))
	result, err := portfolio.Solve(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Best.Values(jars))

	m.Add(model.Named("the heaviest first", model.Eq(jars[0], 9)), model.Named("a heavy third", model.Ge(jars[2], 7)))
	why, err := portfolio.Explain(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range why.Constraints {
		fmt.Printf("%s: %s\n", c.Name, c.Text)
	}
}

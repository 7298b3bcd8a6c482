package mix

import (
	"fmt"
	"strings"
)

// suggestion names the known word nearest to a wrong one or, if none is near, all of them.
func suggestion(wrong string, known []string) string {
	nearest, distance := "", 3
	for _, word := range known {
		if d := editDistance(strings.ToLower(wrong), word); d < distance {
			nearest, distance = word, d
		}
	}
	if nearest != "" && wrong != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return "; there are: " + strings.Join(known, ", ")
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

package search

import (
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestAKindGivesTheParserItsKeys(t *testing.T) {
	name, keys := Kind{Name: "steps", Keys: []strategy.Key{From()}}.Syntax()
	if name != "steps" || len(keys) != 1 || keys[0].Default != "below" || strings.Join(keys[0].Choices, " ") != "below above" {
		t.Errorf("got %s with %+v", name, keys)
	}
}

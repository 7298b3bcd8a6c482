package mix

import (
	"maps"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func walk() []strategy.Kind {
	return []strategy.Kind{{Name: "walk", Keys: []strategy.Key{strategy.Switch("noisy", false, ""), {Name: "steps", Default: "3", Max: 9}}}}
}

func TestItems(t *testing.T) {
	for text, want := range map[string][]string{"": {"auto"}, " a , b:c=1": {"a", "b:c=1"}, "a,": {"a", ""}} {
		if got := Items(text); !slices.Equal(got, want) {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for item, want := range map[string]string{
		"wlk":                  `unknown strategy "wlk"; did you mean "walk"?`,
		"annealing":            `unknown strategy "annealing"; there are: auto, walk`,
		"auto:steps=1":         `"auto" is a whole mix, and takes no settings`,
		"walk:step=1":          `strategy "walk:step=1": unknown key "step"; did you mean "steps"?`,
		"walk:steps":           `strategy "walk:steps": steps needs a value, as in steps=3`,
		"walk:steps=1:steps=2": `strategy "walk:steps=1:steps=2": steps is set twice`,
		"walk:steps=10":        `strategy "walk:steps=10": steps is "10", but must be a whole number from 0 to 9`,
		"walk:noisy=1":         `strategy "walk:noisy=1": noisy is "1", but must be one of true, false`,
	} {
		if _, err := Parse(item, walk(), Auto); err == nil || err.Error() != want {
			t.Errorf("%s gives %v, want %s", item, err, want)
		}
	}
}

func TestARepeatVariesOnlyWhatWasLeftOpen(t *testing.T) {
	first, err := Parse("walk:steps=9", walk())
	if err != nil {
		t.Fatal(err)
	}
	second, seen := first, map[string]int{}
	first.Number(seen)
	second.Number(seen)
	second.Vary([]string{"steps=1", "noisy=true", "other=2"})
	if first.Name != "walk:steps=9" || !maps.Equal(first.Settings, strategy.Settings{"steps": "9", "noisy": "false"}) {
		t.Errorf("the first is %+v", first)
	}
	if second.Name != "walk:steps=9#2" || second.Repeat != 1 || !maps.Equal(second.Settings, strategy.Settings{"steps": "9", "noisy": "true"}) {
		t.Errorf("the second is %+v", second)
	}
}

package schedtest

import (
	"slices"
	"strings"
	"testing"
)

func TestSeedsRepeatAndDiffer(t *testing.T) {
	const seeds = 50
	spellings := map[string]bool{}
	for seed := range uint64(seeds) {
		spelling := Draw(seed, 3, 6, 1).Spelling
		if again := Draw(seed, 3, 6, 1).Spelling; !slices.Equal(spelling, again) {
			t.Errorf("seed %d gave %v, and then %v", seed, spelling, again)
		}
		spellings[strings.Join(spelling, " ")] = true
	}
	if len(spellings) < seeds/2 {
		t.Errorf("%d seeds gave only %d spellings", seeds, len(spellings))
	}
}

package race

import (
	"fmt"
	"strings"

	"github.com/regatta-solver/regatta/internal/race/mix"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// entry is one strategy of a mix, with its terms in the schedule.
type entry struct {
	mix.Entry[strategy.Kind]
	share    float64 // of the time, before any progress is measured
	role     role
	adaptive bool // progress changes its share
	learning bool // it comes from an auto whose learning is on
	minor    bool // auto gives it a small share
	reserve  bool // see instance
	optional bool // auto chose it, so it may give up part of its share
}

// CheckMix reports what is wrong with a mix, if anything.
func CheckMix(text string, extra []strategy.Kind) error {
	_, err := parseMix(text, append(List().Kinds, extra...), func() []instance { return nil })
	return err
}

func parseMix(text string, kinds []strategy.Kind, auto func() []instance) ([]entry, error) {
	var entries []entry
	for _, item := range mix.Items(text) {
		parsed, err := parseItem(item, kinds, auto)
		if err != nil {
			return nil, err
		}
		entries = append(entries, parsed...)
	}
	return entries, nil
}

// parseItem reads what stands between two commas: a strategy, or a whole mix.
func parseItem(item string, kinds []strategy.Kind, auto func() []instance) ([]entry, error) {
	switch name, _, _ := strings.Cut(item, ":"); {
	case item == "classic":
		return parseMix(classic, kinds, nil)
	case name == mix.Auto:
		return parseAuto(item, kinds, auto())
	}
	e, err := parseEntry(item, kinds)
	return []entry{e}, err
}

func parseAuto(item string, kinds []strategy.Kind, instances []instance) ([]entry, error) {
	whole, err := mix.Parse(item, []strategy.Kind{autoKind()})
	if err != nil {
		return nil, err
	}
	if !whole.Settings.On("learning") && !whole.Settings.On("mac") {
		return nil, fmt.Errorf("strategy %q: learning or mac must stay on, or nothing can be proved", item)
	}
	var entries []entry
	for _, in := range instances {
		e, err := parseEntry(in.spec, kinds)
		if err != nil {
			return nil, err
		}
		e.share, e.adaptive, e.learning = in.share, whole.Settings.On("adapt"), whole.Settings.On("learning")
		e.optional, e.role, e.minor, e.reserve = true, in.role, in.minor, in.reserve
		if len(instances) == 1 || e.within(whole.Settings) {
			entries = append(entries, e)
		}
	}
	return entries, nil
}

func parseEntry(spec string, kinds []strategy.Kind) (entry, error) {
	e, err := mix.Parse(spec, kinds, mix.Auto, "classic")
	return entry{Entry: e, share: 1}, err
}

// fill repeats entries until each worker has one. Every repeat, the mix's own too,
// gets its own seed and, where the mix left them open, other settings.
func fill(entries []entry, workers int) []entry {
	variations := [][]string{
		{"ties=random", "shuffle=true"},
		{"ties=random", "shuffle=true", "restart=luby", "branch=variables", "conflicts=300"},
		{"ties=random", "shuffle=true", "value=random", "luby=20", "conflicts=15"},
		{"ties=random", "shuffle=true", "value=max", "lc=1", "save=false", "conflicts=1500"},
	}
	for n := len(entries); len(entries) < workers; {
		entries = append(entries, entries[len(entries)%n])
	}
	seen := map[string]int{}
	for i := range entries {
		e := &entries[i]
		e.Number(seen)
		if e.Repeat > 0 {
			e.Vary(variations[(e.Repeat-1)%len(variations)])
		}
	}
	return entries
}

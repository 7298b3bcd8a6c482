package race

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// entry is one strategy of a mix.
type entry struct {
	name     string // as written
	kind     strategy.Kind
	settings strategy.Settings
	given    []string // the keys that were written
	share    float64  // of the time, before any progress is measured
	role     role
	adaptive bool // progress changes its share
	learning bool // it comes from an auto whose learning is on
	minor    bool // auto gives it a small share
	yields   bool // auto chose it, so it may give up part of its share
}

// CheckMix reports what is wrong with a mix, if anything.
func CheckMix(mix string, extra []strategy.Kind) error {
	_, err := parseMix(mix, append(List().Kinds, extra...), func() []slot { return nil })
	return err
}

func parseMix(mix string, kinds []strategy.Kind, auto func() []slot) ([]entry, error) {
	if mix == "" {
		mix = "auto"
	}
	var entries []entry
	for item := range strings.SplitSeq(mix, ",") {
		parsed, err := parseItem(strings.TrimSpace(item), kinds, auto)
		if err != nil {
			return nil, err
		}
		entries = append(entries, parsed...)
	}
	return entries, nil
}

// parseItem reads what stands between two commas: a strategy, or a whole mix.
func parseItem(item string, kinds []strategy.Kind, auto func() []slot) ([]entry, error) {
	name, _, _ := strings.Cut(item, ":")
	switch {
	case item == "classic":
		return parseMix(classic, kinds, nil)
	case name == "classic":
		return nil, fmt.Errorf("%q is a whole mix, and takes no settings", name)
	case name == "auto":
		return parseAuto(item, kinds, auto())
	}
	e, err := parseEntry(item, kinds)
	return []entry{e}, err
}

func parseAuto(item string, kinds []strategy.Kind, picks []slot) ([]entry, error) {
	whole, err := withSettings(item, strategy.Kind{Keys: autoKeys()})
	if err != nil {
		return nil, err
	}
	if !whole.settings.On("learning") && !whole.settings.On("mac") {
		return nil, fmt.Errorf("strategy %q: learning or mac must stay on, or nothing can be proved", item)
	}
	var entries []entry
	for _, p := range picks {
		e, err := parseEntry(p.spec, kinds)
		if err != nil {
			return nil, err
		}
		e.share, e.adaptive, e.learning = p.share, whole.settings.On("adapt"), whole.settings.On("learning")
		e.yields, e.role, e.minor = true, p.role, p.minor
		if len(picks) == 1 || e.within(whole.settings) {
			entries = append(entries, e)
		}
	}
	return entries, nil
}

func parseEntry(spec string, kinds []strategy.Kind) (entry, error) {
	name, _, _ := strings.Cut(spec, ":")
	names := []string{"auto", "classic"}
	for _, k := range kinds {
		names = append(names, k.Name)
	}
	at := slices.Index(names, name) - 2
	if at < 0 {
		return entry{}, fmt.Errorf("unknown strategy %q%s", name, suggestion(name, names))
	}
	return withSettings(spec, kinds[at])
}

func withSettings(spec string, kind strategy.Kind) (entry, error) {
	e := entry{name: spec, kind: kind, settings: strategy.Defaults(kind.Keys), share: 1}
	for _, setting := range strings.Split(spec, ":")[1:] {
		if err := e.set(setting); err != nil {
			return entry{}, fmt.Errorf("strategy %q: %w", spec, err)
		}
	}
	return e, nil
}

func (e *entry) set(setting string) error {
	name, value, paired := strings.Cut(setting, "=")
	var names []string
	for _, key := range e.kind.Keys {
		names = append(names, key.Name)
	}
	at := slices.Index(names, name)
	switch {
	case at < 0:
		return fmt.Errorf("unknown key %q%s", name, suggestion(name, names))
	case !paired:
		return fmt.Errorf("%s needs a value, as in %s=%s", name, name, e.kind.Keys[at].Default)
	case slices.Contains(e.given, name):
		return fmt.Errorf("%s is set twice", name)
	}
	key := e.kind.Keys[at]
	if len(key.Choices) > 0 && !slices.Contains(key.Choices, value) {
		return fmt.Errorf("%s is %q, but must be one of %s", name, value, strings.Join(key.Choices, ", "))
	}
	if n, err := strconv.Atoi(value); len(key.Choices) == 0 && (err != nil || n < 0 || n > key.Max) {
		return fmt.Errorf("%s is %q, but must be a whole number from 0 to %d", name, value, key.Max)
	}
	e.settings[name], e.given = value, append(e.given, name)
	return nil
}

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
		repeat := seen[e.name]
		if seen[e.name]++; repeat == 0 {
			continue
		}
		e.name, e.settings, e.given = fmt.Sprintf("%s#%d", e.name, repeat+1), maps.Clone(e.settings), slices.Clone(e.given)
		for _, setting := range variations[(repeat-1)%len(variations)] {
			_ = e.set(setting) // refused if the kind lacks the key, or the mix set it
		}
	}
	return entries
}

// Package mix reads a mix, for solving and for planning: strategies by commas, each
// name[:key=value]...
package mix

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Auto is the name of the default mix.
const Auto = "auto"

// Kind is what a name in a mix stands for.
type Kind interface {
	// Syntax returns the name, and the keys that may follow it.
	Syntax() (name string, keys []strategy.Key)
}

// Entry is one strategy of a mix.
type Entry[K Kind] struct {
	Name     string // as written, and numbered if it is a repeat
	Kind     K
	Settings strategy.Settings
	Repeat   int      // how many entries before it have the same name
	given    []string // the keys that were written
}

// Items returns what stands between the commas. An empty mix is [Auto].
func Items(mix string) []string {
	items := strings.Split(cmp.Or(mix, Auto), ",")
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
	}
	return items
}

// Parse reads one item. The aliases are the names of whole mixes, which the caller expands.
func Parse[K Kind](item string, kinds []K, aliases ...string) (Entry[K], error) {
	parts, names := strings.Split(item, ":"), slices.Clone(aliases)
	if slices.Contains(aliases, parts[0]) {
		return Entry[K]{}, fmt.Errorf("%q is a whole mix, and takes no settings", parts[0])
	}
	for _, kind := range kinds {
		name, keys := kind.Syntax()
		if name != parts[0] {
			names = append(names, name)
			continue
		}
		e := Entry[K]{Name: item, Kind: kind, Settings: strategy.Defaults(keys)}
		for _, setting := range parts[1:] {
			err := e.set(setting)
			if err != nil {
				return Entry[K]{}, fmt.Errorf("strategy %q: %w", item, err)
			}
		}
		return e, nil
	}
	return Entry[K]{}, fmt.Errorf("unknown strategy %q%s", parts[0], suggestion(parts[0], names))
}

func (e *Entry[K]) set(setting string) error {
	name, value, paired := strings.Cut(setting, "=")
	_, keys := e.Kind.Syntax()
	var names []string
	for _, key := range keys {
		names = append(names, key.Name)
	}
	at := slices.Index(names, name)
	switch {
	case at < 0:
		return fmt.Errorf("unknown key %q%s", name, suggestion(name, names))
	case !paired:
		return fmt.Errorf("%s needs a value, as in %s=%s", name, name, keys[at].Default)
	case slices.Contains(e.given, name):
		return fmt.Errorf("%s is set twice", name)
	}
	key := keys[at]
	n, err := strconv.Atoi(value)
	switch {
	case len(key.Choices) > 0 && !slices.Contains(key.Choices, value):
		return fmt.Errorf("%s is %q, but must be one of %s", name, value, key.Values())
	case len(key.Choices) == 0 && (err != nil || n < 0 || n > key.Max):
		return fmt.Errorf("%s is %q, but must be a whole number from %s", name, value, key.Values())
	}
	e.Settings[name], e.given = value, append(e.given, name)
	return nil
}

// Number counts the entry in seen. If its name is there already, it becomes name#2, and so on.
func (e *Entry[K]) Number(seen map[string]int) {
	e.Repeat = seen[e.Name]
	seen[e.Name]++
	if e.Repeat > 0 {
		e.Name = fmt.Sprintf("%s#%d", e.Name, e.Repeat+1)
	}
}

// Vary applies the settings whose keys the kind has, and the mix left open. Copies of
// the entry keep theirs.
func (e *Entry[K]) Vary(settings []string) {
	e.Settings, e.given = maps.Clone(e.Settings), slices.Clone(e.given)
	for _, setting := range settings {
		_ = e.set(setting) // it refuses the others
	}
}

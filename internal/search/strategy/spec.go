package strategy

import (
	"fmt"
	"slices"
)

// Setting gives a key a value. The public packages define their options as one, which
// keeps it closed to programs.
type Setting = struct{ key, value string }

// Set returns a setting. The parser of mixes checks it against the kind's [Key].
func Set[V int | bool | ~string](key string, value V) Setting { return Setting{key, fmt.Sprint(value)} }

// Spec is a kind with some settings: one item of a mix, as a Go program builds it.
// Programs hold it, so what opens it is a function and not a method.
type Spec struct {
	kind     Kind
	settings []Setting
}

// Specify returns the spec of a kind with its defaults.
func Specify(kind Kind) Spec { return Spec{kind: kind} }

// With returns the spec with more settings. Each replaces an earlier one of its key.
func With[S ~Setting](s Spec, settings ...S) Spec {
	s.settings = slices.Clone(s.settings)
	for _, given := range settings {
		later := Setting(given)
		s.settings = slices.DeleteFunc(s.settings, func(earlier Setting) bool { return earlier.key == later.key })
		if later.key != "" {
			s.settings = append(s.settings, later)
		}
	}
	return s
}

// KindOf returns the kind of a spec.
func KindOf(s Spec) Kind { return s.kind }

// OfKind returns a spec with the same settings, for another kind.
func OfKind(s Spec, kind Kind) Spec { return Spec{kind, s.settings} }

// String returns the strategy as a mix spells it, which is also its name in results.
func (s Spec) String() string {
	text := s.kind.Name
	for _, setting := range s.settings {
		text += ":" + setting.key + "=" + setting.value
	}
	return text
}

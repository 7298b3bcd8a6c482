package strategy

import (
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/compile"
)

// Kind is a name that a mix may use.
type Kind struct {
	Name  string
	About string // one line
	Keys  []Key
	// Complete kinds can prove that there is no solution, or no better one.
	Complete bool
	// Enumerates kinds honour Env.Enumeration.
	Enumerates bool
	// AsWritten kinds follow a user's own search, so presolve must leave every
	// variable and every solution.
	AsWritten bool
	// New runs on a worker, and may take long. It returns nil if stopped.
	New func(env *Env, s Settings) Strategy
}

// Over returns the New of a kind that starts from the program of one flavour.
func Over(flavour compile.Flavour, start func(*Env, *compile.Program, Settings) Strategy) func(*Env, Settings) Strategy {
	return func(env *Env, s Settings) Strategy {
		p := env.Program(flavour)
		if p == nil {
			return nil
		}
		return start(env, p, s)
	}
}

// Syntax returns what the parser of mixes needs.
func (k Kind) Syntax() (name string, keys []Key) { return k.Name, k.Keys }

// Key is a setting of a kind. Its value is one of Choices or, without them, an
// integer from 0 to Max.
type Key struct {
	Name, About, Default string
	Choices              []string
	Max                  int
}

// Values describes the values that the key may have.
func (k Key) Values() string {
	if len(k.Choices) > 0 {
		return strings.Join(k.Choices, ", ")
	}
	return "0 to " + strconv.Itoa(k.Max)
}

// Switch returns a key that is true or false.
func Switch(name string, on bool, about string) Key {
	return Key{Name: name, About: about, Default: strconv.FormatBool(on), Choices: []string{"true", "false"}}
}

// Settings has a valid value for every key of a kind.
type Settings map[string]string

// Defaults returns the settings in which every key has its default.
func Defaults(keys []Key) Settings {
	s := Settings{}
	for _, k := range keys {
		s[k.Name] = k.Default
	}
	return s
}

// On returns the value of a switch.
func (s Settings) On(key string) bool { return s[key] == "true" }

// Int returns the value of an integer key.
func (s Settings) Int(key string) int {
	n, _ := strconv.Atoi(s[key]) // checked when the mix was parsed
	return n
}

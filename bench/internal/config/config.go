// Package config reads the file that says how to run each solver.
package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Format says what a solver reads and how it answers.
type Format string

const (
	XCSP3    Format = "xcsp3"    // answers as in the XCSP3 competition
	JSON     Format = "json"     // reads XCSP3 or FlatZinc and answers as regatta --json does
	MiniZinc Format = "minizinc" // the MiniZinc driver, with --output-objective
	FlatZinc Format = "flatzinc" // a FlatZinc solver, called directly
	PDDL     Format = "pddl"     // regatta plan --json, in the papers' studies only
)

// Reads reports whether a solver of this format reads the language.
func (f Format) Reads(language Format) bool {
	return f.Input() == language || f == JSON && language == FlatZinc
}

// Input is the first language of a solver of this format.
func (f Format) Input() Format {
	if f == JSON {
		return XCSP3
	}
	return f
}

// Cores is how many cores a solver gets.
type Cores int

// AllCores stands for every core that the process may use.
const AllCores Cores = -1

// UnmarshalJSON accepts a positive number or "all".
func (c *Cores) UnmarshalJSON(text []byte) error {
	n, _ := strconv.Atoi(string(text))
	if string(text) == `"all"` {
		n = int(AllCores)
	} else if n < 1 {
		return fmt.Errorf(`cores is %s; want a positive whole number or "all"`, text)
	}
	*c = Cores(n)
	return nil
}

// Solver is one way of running one program.
type Solver struct {
	Name         string  `json:"name"`
	Command      Command `json:"command"`
	Fallback     Command `json:"fallback"` // run afresh when Command fails without an answer
	Format       Format  `json:"format"`
	Cores        Cores   `json:"cores"`
	Uncompressed bool    `json:"uncompressed"`
}

// Team is solvers that race at once, one core each. The best answer counts.
type Team struct {
	Name    string   `json:"name"`
	Members []string `json:"members"`
}

// Checker is an outside program that judges a solution by what it prints.
type Checker struct {
	Command Command        `json:"command"`
	Accept  *regexp.Regexp `json:"accept"`
	Reject  *regexp.Regexp `json:"reject"`
}

// Config is the content of a config file.
type Config struct {
	Version int      `json:"version"`
	Solvers []Solver `json:"solvers"`
	Teams   []Team   `json:"teams"`
	Checker *Checker `json:"checker"`
}

// Entrant is what competes under one name: a lone solver, or a team.
type Entrant struct {
	Team    string // empty for a lone solver
	Solvers []Solver
}

// Load reads and validates a config file.
func Load(path string) (*Config, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var c Config
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&c); err == nil {
		err = c.validate()
	}
	if err == nil && decoder.More() {
		err = errors.New("there is text after the closing brace")
	}
	if err != nil {
		return nil, &ir.Error{Source: path, Line: lineOf(err, text), Cause: strings.TrimPrefix(err.Error(), "json: ")}
	}
	return &c, nil
}

func lineOf(err error, text []byte) int {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mistyped.Offset
	} else {
		return 0
	}
	return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n"))
}

func (c *Config) validate() error {
	if c.Version != 1 {
		return fmt.Errorf(`the version is %d; this program reads "version": 1`, c.Version)
	}
	if len(c.Solvers) == 0 {
		return errors.New("there is no solver")
	}
	names := c.names()
	for i, name := range names {
		if name == "" || strings.ContainsAny(name, ",/") {
			return fmt.Errorf("the name %q is empty, or holds a comma or a slash", name)
		}
		if slices.Contains(names[:i], name) {
			return fmt.Errorf("the name %q is used twice", name)
		}
	}
	for i := range c.Solvers {
		if err := c.Solvers[i].complete(); err != nil {
			return fmt.Errorf("solver %q: %w", c.Solvers[i].Name, err)
		}
	}
	for _, team := range c.Teams {
		if len(team.Members) < 2 {
			return fmt.Errorf("team %q needs at least two members", team.Name)
		}
		for i, member := range team.Members {
			if _, found := c.solver(member); !found || slices.Contains(team.Members[:i], member) {
				return fmt.Errorf("team %q: member %q is repeated, or is not a solver", team.Name, member)
			}
		}
	}
	if k := c.Checker; k != nil {
		if k.Command.Empty() || k.Accept == nil || k.Reject == nil {
			return errors.New("the checker needs command, accept and reject")
		}
		if err := k.Command.allowOnly("file", "answer"); err != nil {
			return fmt.Errorf("checker: %w", err)
		}
	}
	return nil
}

// complete fills in the defaults, and checks the rest.
func (s *Solver) complete() error {
	if s.Format == "" {
		s.Format = XCSP3
	}
	if s.Cores == 0 {
		s.Cores = 1
	}
	if !slices.Contains([]Format{XCSP3, JSON, MiniZinc, FlatZinc}, s.Format) {
		return fmt.Errorf("unknown format %q; want xcsp3, json, minizinc or flatzinc", s.Format)
	}
	if !strings.Contains(s.Command.String(), "{file}") {
		return errors.New("the command has no {file}")
	}
	known := []string{"file", "data", "seconds", "milliseconds", "seed", "cores"}
	return errors.Join(s.Command.allowOnly(known...), s.Fallback.allowOnly(known...))
}

func (c *Config) names() []string {
	var names []string
	for _, s := range c.Solvers {
		names = append(names, s.Name)
	}
	for _, t := range c.Teams {
		names = append(names, t.Name)
	}
	return names
}

func (c *Config) solver(name string) (Solver, bool) {
	if i := slices.IndexFunc(c.Solvers, func(s Solver) bool { return s.Name == name }); i >= 0 {
		return c.Solvers[i], true
	}
	return Solver{}, false
}

// Entrants returns the named solvers and teams. With no names, it returns every
// team, and every solver that is in no team.
func (c *Config) Entrants(names []string) ([]Entrant, error) {
	if len(names) == 0 {
		names = slices.DeleteFunc(c.names(), func(name string) bool {
			return slices.ContainsFunc(c.Teams, func(t Team) bool { return slices.Contains(t.Members, name) })
		})
	}
	var entrants []Entrant
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			continue
		}
		if s, found := c.solver(name); found {
			entrants = append(entrants, Entrant{Solvers: []Solver{s}})
			continue
		}
		team := slices.IndexFunc(c.Teams, func(t Team) bool { return t.Name == name })
		if team < 0 {
			return nil, fmt.Errorf("no solver or team is named %q; the config has %s", name, strings.Join(c.names(), ", "))
		}
		e := Entrant{Team: name}
		for _, member := range c.Teams[team].Members {
			s, _ := c.solver(member)
			s.Name, s.Cores = name+"/"+member, 1
			e.Solvers = append(e.Solvers, s)
		}
		entrants = append(entrants, e)
	}
	return entrants, nil
}

// Name is the team's name, or the lone solver's.
func (e Entrant) Name() string {
	if e.Team != "" {
		return e.Team
	}
	return e.Solvers[0].Name
}

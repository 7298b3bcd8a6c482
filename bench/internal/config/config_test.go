package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestExpand(t *testing.T) {
	t.Setenv("TOOL", "/my tools/{seed}")
	var c Command
	if err := c.UnmarshalText([]byte(`$TOOL  ${TOOL}/x ${ABSENT_TOOL:-y} -t={seconds}s "a 'b'" '' $$5 {file} {data}`)); err != nil {
		t.Fatal(err)
	}
	got, err := c.Expand(map[string]string{"seconds": "9", "seed": "1", "file": "$TOOL f"})
	if want := []string{"/my tools/{seed}", "/my tools/{seed}/x", "y", "-t=9s", "a 'b'", "", "$5", "$TOOL f"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestExamplesLoad(t *testing.T) {
	paths, _ := filepath.Glob("../../configs/*.json")
	if len(paths) == 0 {
		t.Fatal("no example config")
	}
	for _, path := range paths {
		if _, err := Load(path); err != nil {
			t.Error(err)
		}
	}
}

func TestMistakes(t *testing.T) {
	const good = `{"name": "a", "command": "a {file}"}`
	path := filepath.Join(t.TempDir(), "c.json")
	for solvers, want := range map[string]string{
		"\n\n{,}":                                                  "c.json:3: invalid character",
		good + "," + good:                                          `"a" is used twice`,
		`{"name": "a", "command": "a"}`:                            "no {file}",
		`{"name": "a", "command": "a '{file}"}`:                    "quote is not closed",
		`{"name": "a", "command": "{file} {sec}"}`:                 "unknown placeholder {sec}",
		`{"name": "a", "comand": "a {file}"}`:                      `unknown field "comand"`,
		`{"name": "a", "cores": 0}`:                                "cores is 0",
		`{"name": "a", "format": "csv"}`:                           `unknown format "csv"`,
		good + `], "teams": [{"name": "t", "members": ["a", "b"]}`: `member "b"`,
	} {
		if err := os.WriteFile(path, []byte(`{"version": 1, "solvers": [`+solvers+`]}`), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v; want %s", solvers, err, want)
		}
	}
}

func TestTheChallengeConfigReadsFlatZinc(t *testing.T) {
	c, err := Load("../../configs/challenge.json")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range c.Solvers {
		if !s.Format.Reads(FlatZinc) || s.Format.Reads(MiniZinc) {
			t.Errorf("%s, of the format %s, must read FlatZinc and not MiniZinc", s.Name, s.Format)
		}
	}
}

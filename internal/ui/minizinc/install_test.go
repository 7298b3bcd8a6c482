package minizinc

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/version"
)

func installed(t *testing.T, s Setup) solverConfiguration {
	t.Helper()
	path, err := Install(s)
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var c solverConfiguration
	if err := json.Unmarshal(text, &c); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestInstallReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := t.TempDir()
	// As release 19e1b81 would have named and registered a library of this one file.
	const earlier = libraryPrefix + "ecbed1a74fe5"
	theirs := []string{"other-solver", libraryPrefix + "0123456789ab", earlier + "-backup", libraryPrefix + "notes"}
	for _, folder := range append(theirs, earlier) {
		put(t, filepath.Join(dir, folder, "redefinitions.mzn"), "include \"nosets.mzn\";\n")
	}
	put(t, filepath.Join(dir, "regatta.msc"), `{"id": "io.github.regatta-solver.regatta", "mznlib": "`+earlier+`"}`)
	first := installed(t, Setup{Dir: dir})
	damaged := filepath.Join(dir, first.Library, "redefinitions.mzn")
	if err := os.Remove(damaged); err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(dir, "regatta")
	second := installed(t, Setup{Dir: dir, Program: program, Args: []string{"minizinc", "run"}})
	if second.Version != version.Number || !slices.Equal(second.Executable, []string{program, "minizinc", "run"}) {
		t.Errorf("the configuration is %+v", second)
	}
	if _, err := os.Stat(damaged); err != nil {
		t.Errorf("the library was not repaired: %v", err)
	}
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, slices.Sorted(slices.Values(append(theirs, second.Library, "regatta.msc")))) {
		t.Errorf("the folder holds %q", names)
	}
}

func put(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func TestInstallKeepsWhatTheUserWrote(t *testing.T) {
	for _, c := range []struct {
		file    string // with LIB for the library's folder
		refused bool
	}{{"regatta.msc", true}, {"LIB/redefinitions.mzn", true}, {"LIB/mine.mzn", false}} {
		dir := t.TempDir()
		path := filepath.Join(dir, strings.Replace(c.file, "LIB", installed(t, Setup{Dir: dir}).Library, 1))
		put(t, path, "mine")
		_, err := Install(Setup{Dir: dir})
		if (err != nil) != c.refused || c.refused && !strings.Contains(err.Error(), path) || readText(t, path) != "mine" {
			t.Errorf("%s: the error is %v, and the file holds %.20q", c.file, err, readText(t, path))
		}
	}
}

func TestInstallReportsAnUnusableFolder(t *testing.T) {
	file := writeFile(t, "file", "")
	if _, err := Install(Setup{Dir: file}); err == nil || !strings.Contains(err.Error(), file) {
		t.Errorf("got %v", err)
	}
}

// Package testenv finds what some tests need from outside the repository. A
// test skips when its need is absent, except under CI, where it fails.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func absent(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is required under CI", what)
	}
	t.Skipf("%s is absent", what)
}

// Root returns the repository's top folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}

// Corpus returns the folder that holds xcsp3.csv and its instances. Nothing can install
// that, so a test skips without it under CI too.
func Corpus(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(filepath.Dir(Root(t)), "shared", "corpus")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the corpus (../shared/corpus) is absent")
	}
	return dir
}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		absent(t, "the program "+name)
	}
	return path
}

// Folders returns the paths that an environment variable lists, separated as in PATH.
func Folders(t testing.TB, variable string) []string {
	t.Helper()
	folders := filepath.SplitList(os.Getenv(variable))
	if len(folders) == 0 {
		absent(t, "the environment variable "+variable)
	}
	return folders
}

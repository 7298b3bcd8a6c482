package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"testing/fstest"
)

// recorder notes how a helper would end a test.
type recorder struct {
	testing.TB
	ending string
}

func (r *recorder) end(how string) {
	r.ending = how
	runtime.Goexit()
}

func (r *recorder) Fatalf(string, ...any) { r.end("fails") }
func (r *recorder) Skipf(string, ...any)  { r.end("skips") }
func (r *recorder) Skip(...any)           { r.end("skips") }

func ending(t *testing.T, need func(testing.TB)) string {
	t.Helper()
	r := &recorder{TB: t, ending: "goes on"}
	var group sync.WaitGroup
	group.Go(func() { need(r) })
	group.Wait()
	return r.ending
}

// checkout enters a folder deep in a new module, and returns the module's top.
func checkout(t *testing.T) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "clone")
	err := os.CopyFS(root, fstest.MapFS{"go.mod": {}, "a/b/c.go": {}})
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(root, "a", "b"))
	return root
}

func TestAnAbsentNeedFailsOnlyUnderCI(t *testing.T) {
	checkout(t)
	t.Setenv("PATH", "")
	t.Setenv("TESTENV_FOLDERS", "")
	for ci, want := range map[string]string{"": "skips", "true": "fails"} {
		t.Setenv("CI", ci)
		program := ending(t, func(tb testing.TB) { tb.Helper(); Program(tb, "minizinc") })
		folders := ending(t, func(tb testing.TB) { tb.Helper(); Folders(tb, "TESTENV_FOLDERS") })
		corpus := ending(t, func(tb testing.TB) { tb.Helper(); Corpus(tb) })
		if program != want || folders != want || corpus != "skips" {
			t.Errorf("CI=%q: without a program a test %s, without folders it %s, and without the corpus it %s", ci, program, folders, corpus)
		}
	}
}

func TestNeedsThatArePresentAreFound(t *testing.T) {
	root := checkout(t)
	corpus := filepath.Join(filepath.Dir(root), "shared", "corpus")
	err := os.MkdirAll(corpus, 0o755)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("TESTENV_FOLDERS", "one"+string(os.PathListSeparator)+"two")
	var got []string
	how := ending(t, func(tb testing.TB) {
		tb.Helper()
		got = append(Folders(tb, "TESTENV_FOLDERS"), Root(tb), Corpus(tb))
	})
	if want := []string{"one", "two", root, corpus}; !slices.Equal(got, want) {
		t.Errorf("the test %s with %v, want %v", how, got, want)
	}
}

package bench

import (
	"os"
	"testing"

	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/paper"
)

func (w workspace) read(name string) string {
	text, err := os.ReadFile(w.path(name))
	if err != nil {
		w.Fatal(err)
	}
	return string(text)
}

func TestOnlyItsOwnFilesAreReplaced(t *testing.T) {
	w := newWorkspace(t)
	w.configure(fields{}, fake("a", "s UNKNOWN"))
	w.call(0, run+"@small.xml")
	for _, line := range []string{"report @results.jsonl -o @", "generate queens -o @", "generate model-d --flatzinc -o @"} {
		_, message := w.call(2, line+"small.xml")
		w.contains(message, "Regatta did not write it")
		w.write("own", "")
		w.call(0, line+"own")
		w.call(0, line+"own")
	}
	if w.read("small.xml") != smallCOP {
		t.Error("the model was replaced")
	}
}

func TestAKeptFolderIsResumedButNotOverwritten(t *testing.T) {
	w := newWorkspace(t)
	for range 2 {
		if _, err := materialize(w.folder, paper.Generated{Name: "new", Spec: "queens"}, config.XCSP3); err != nil {
			t.Fatal(err)
		}
	}
	_, err := materialize(w.folder, paper.Generated{Name: "small", Spec: "queens"}, config.XCSP3)
	if err == nil || w.read("small.xml") != smallCOP {
		t.Errorf("the model was replaced: %v", err)
	}
}

func TestAnEarlierLogIsKept(t *testing.T) {
	w := newWorkspace(t)
	for _, line := range []string{"c first", "c second", "c third"} {
		w.configure(fields{}, fake("a", line, "s UNKNOWN"))
		w.call(0, run+"--redo a --logs @logs @small.xml")
	}
	w.contains(w.read("logs/a/small.log.1"), "first")
	w.contains(w.read("logs/a/small.log.2"), "second")
	w.contains(w.read("logs/a/small.log"), "third")
}

func TestEverySeedIsItsOwn(t *testing.T) {
	w := newWorkspace(t)
	last, _ := w.call(0, "generate model-rb n=6 seed=18446744073709551615")
	before, _ := w.call(0, "generate model-rb n=6 seed=18446744073709551614")
	if last == before {
		t.Error("two seeds give one instance")
	}
	w.configure(fields{}, fake("a", "s UNKNOWN"))
	w.call(0, run+"--seed 18446744073709551615 @small.xml")
	if seed := w.records()["a"].Seed; seed != 1<<64-1 {
		t.Errorf("the stored seed is %d", seed)
	}
}

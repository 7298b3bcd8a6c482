package released

import (
	"compress/gzip"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/testenv"
)

const module = "github.com/regatta-solver/regatta"

func releasedAPI(t *testing.T) string {
	packed, err := os.Open("testdata/api.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "api")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// breaks returns the incompatible changes in apidiff's report, except those that
// only move or rename an internal type, which no other module can name.
func breaks(report string) []string {
	internalType := regexp.MustCompile(regexp.QuoteMeta(module) + `/internal/[\w/]+\.\w+`)
	changed := regexp.MustCompile(`^- \S+: changed from (.*) to (.*)$`)
	var found []string
	for line := range strings.Lines(report) {
		line = strings.TrimSpace(line)
		sides := changed.FindStringSubmatch(internalType.ReplaceAllString(line, "internal"))
		if line != "" && (sides == nil || sides[1] != sides[2]) {
			found = append(found, line)
		}
	}
	return found
}

func TestExportedNames(t *testing.T) {
	var messages strings.Builder
	apidiff := exec.CommandContext(t.Context(), testenv.Program(t, "apidiff"), "-m", "-incompatible", releasedAPI(t), module)
	apidiff.Dir, apidiff.Stderr = testenv.Root(t), &messages
	report, err := apidiff.Output()
	if err != nil {
		t.Fatalf("apidiff: %v\n%s", err, &messages)
	}
	for _, line := range breaks(string(report)) {
		t.Error(line)
	}
}

func TestOnlyChangesToInternalTypesAreExcused(t *testing.T) {
	const before, after = module + "/internal/strategy.Kind", module + "/internal/search/strategy.Kind"
	want := []string{
		"- ./model.Pow: removed",
		"- ./model.Open: changed from func() " + before + " to func(int) " + after,
		"- ./model.Open: changed from func() " + before + " to func() *" + after,
	}
	moved := "- ./model.Wrap: changed from func() " + before + " to func() " + after + "\n"
	if got := breaks(moved + strings.Join(want, "\n")); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

package results

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTheReleasedFilesAreReadWhole(t *testing.T) {
	for release, file := range map[string]string{"562fa11": "results.jsonl", "19e1b81": "19e1b81/results.jsonl"} {
		t.Run(release, func(t *testing.T) { requireWhole(t, "../../../internal/testing/released/testdata/"+file) })
	}
}

func requireWhole(t *testing.T, path string) {
	records, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path) // Read has opened it
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	if len(records) != len(lines) {
		t.Fatalf("%d records from %d lines", len(records), len(lines))
	}
	for i, line := range lines {
		var written, kept map[string]any
		again, _ := json.Marshal(records[i])
		if json.Unmarshal([]byte(line), &written) != nil || json.Unmarshal(again, &kept) != nil {
			t.Fatalf("line %d is not JSON", i+1)
		}
		for name, value := range written {
			if diff := cmp.Diff(value, kept[name]); diff != "" {
				t.Errorf("line %d, %s: %s", i+1, name, diff)
			}
		}
	}
}

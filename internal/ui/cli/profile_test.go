package cli

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAProfileReplacesOnlyAProfile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cpu")
	solve := func() (status int, messages string) {
		var stderr strings.Builder
		c := &call{stdout: io.Discard, stderr: &stderr, interruptible: func() (context.Context, context.CancelFunc) { return context.WithCancel(t.Context()) }}
		return c.run([]string{"--cpuprofile", path, "--conflict-limit", "10", "../../../examples/queens.xml"}), stderr.String()
	}
	for range 2 {
		status, messages := solve()
		if written, _ := os.ReadFile(path); status != exitAnswer || !isProfile(written, nil) {
			t.Fatalf("status %d, %q, and the file has %q", status, messages, written)
		}
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := io.WriteString(packer, "Here is a model"); err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	for _, precious := range [][]byte{[]byte("<instance/>"), packed.Bytes()} {
		if err := os.WriteFile(path, precious, 0o600); err != nil {
			t.Fatal(err)
		}
		status, messages := solve()
		if left, _ := os.ReadFile(path); status != exitWrongCall || !bytes.Equal(left, precious) {
			t.Errorf("status %d, %q, and the file has %q", status, messages, left)
		}
	}
}

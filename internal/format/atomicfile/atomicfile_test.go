package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != content {
		t.Errorf("content = %q, %v; want %q", got, err, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v; want one file", entries)
	}
}

func TestReplacesWholeOrNotAtAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page")
	for _, content := range []string{"a long first text", "short"} {
		if err := WriteFile(path, []byte(content)); err != nil {
			t.Fatal(err)
		}
		wantOnly(t, path, content)
	}
	broken := errors.New("broken")
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("error = %v; want %v", err, broken)
	}
	wantOnly(t, path, "short")
}

func TestKeepsPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and links")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), WriteFile(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, target, "new")
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o600 {
		t.Errorf("mode = %v; want 0600", info.Mode())
	}
}

func TestALinkToANewFileStaysALink(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links")
	}
	folder := t.TempDir()
	link := filepath.Join(folder, "link")
	if err := errors.Join(os.Mkdir(filepath.Join(folder, "real"), 0o700), os.Symlink("real/page", link), WriteFile(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, filepath.Join(folder, "real", "page"), "new")
}

func TestCheckSeesBothEndsAndLeavesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page")
	own := func(head, tail []byte) bool { return head[0] == '(' && tail[len(tail)-1] == ')' }
	long := strings.Repeat(" ", 3*sampleBytes)
	for content, want := range map[string]error{"": nil, "()": nil, "(" + long + ")": nil, "()" + long: ErrForeign, "notes": ErrForeign} {
		if err := errors.Join(WriteFile(path, []byte(content)), Check(path, own)); !errors.Is(err, want) {
			t.Errorf("%.9q: error = %v; want %v", content, err, want)
		}
		wantOnly(t, path, content)
	}
}

func TestErrorNamesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent", "page")
	err := WriteFile(path, nil)
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), "draft") {
		t.Errorf("error = %v", err)
	}
}

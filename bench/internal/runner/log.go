package runner

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"github.com/regatta-solver/regatta/internal/format/atomicfile"
)

// logPath returns where a run's log goes, once it is known that it can be written there.
func logPath(logs, solver, instance string) (string, error) {
	folder := filepath.Join(logs, url.QueryEscape(solver))
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", err
	}
	path := filepath.Join(folder, url.QueryEscape(instance)+".log")
	if err := atomicfile.Check(path, func(_, _ []byte) bool { return true }); err != nil {
		return "", fmt.Errorf("cannot write a log to %s: %w", path, err)
	}
	return path, nil
}

// writeLog moves an earlier file aside under the first free number. A log is any
// solver's output, so nothing tells one from a file of the user's.
func writeLog(path string, log []byte) error {
	for n := 1; exists(path); n++ {
		aside := fmt.Sprintf("%s.%d", path, n)
		if exists(aside) {
			continue
		}
		if err := os.Rename(path, aside); err != nil {
			return err
		}
	}
	return atomicfile.WriteFile(path, log)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Package minizinc makes Regatta a MiniZinc solver: it holds the solver
// library, installs it, and is the program that MiniZinc runs on FlatZinc.
package minizinc

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/version"
)

//go:embed mznlib
var library embed.FS

const (
	solverID      = "io.github.regatta-solver.regatta"
	libraryPrefix = "regatta-mznlib-"
)

// Setup says what to register with MiniZinc, and where.
type Setup struct {
	Dir     string   // the solver folder; by default the user's
	Args    []string // what makes this program run [Main], such as "minizinc", "run"
	Program string   // by default the running one
}

// solverConfiguration is a .msc file.
type solverConfiguration struct {
	ID             string     `json:"id"`
	Name           string     `json:"name"`
	Description    string     `json:"description"`
	Version        string     `json:"version"`
	Library        string     `json:"mznlib"`
	Executable     []string   `json:"executable"`
	Tags           []string   `json:"tags"`
	StandardFlags  []string   `json:"stdFlags"`
	ExtraFlags     [][]string `json:"extraFlags"`
	SupportsFzn    bool       `json:"supportsFzn"`
	NeedsSolns2Out bool       `json:"needsSolns2Out"`
}

// Install writes the solver library and its configuration, and returns the
// path of the latter. The library's folder is named after its content and the
// configuration is renamed into place last, so MiniZinc sees either the old
// installation or the new one, whole. Only what Regatta wrote is replaced.
func Install(s Setup) (string, error) {
	path, err := install(s)
	if err != nil {
		return "", fmt.Errorf("cannot register with MiniZinc: %w", err)
	}
	return path, nil
}

func install(s Setup) (string, error) {
	if err := s.fillDefaults(); err != nil {
		return "", err
	}
	if err := os.MkdirAll(s.Dir, 0o755); err != nil {
		return "", err
	}
	path := filepath.Join(s.Dir, "regatta.msc")
	if err := checkReplaceable(path); err != nil {
		return "", err
	}
	staging, err := os.MkdirTemp(s.Dir, ".regatta-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(staging)
	folder, err := placeLibrary(staging, s.Dir)
	if err != nil {
		return "", err
	}
	text, err := s.configuration(folder)
	if err != nil {
		return "", err
	}
	staged := filepath.Join(staging, "configuration")
	if err := os.WriteFile(staged, text, 0o644); err != nil {
		return "", err
	}
	if err := os.Rename(staged, path); err != nil {
		return "", err
	}
	return path, removeOtherLibraries(s.Dir, folder)
}

func (s *Setup) fillDefaults() (err error) {
	if s.Program == "" {
		if s.Program, err = os.Executable(); err != nil {
			return err
		}
	}
	if s.Program, err = filepath.Abs(s.Program); err != nil || s.Dir != "" {
		return err
	}
	if runtime.GOOS == "windows" {
		data, err := os.UserConfigDir()
		s.Dir = filepath.Join(data, "MiniZinc", "solvers")
		return err
	}
	home, err := os.UserHomeDir()
	s.Dir = filepath.Join(home, ".minizinc", "solvers")
	return err
}

func (s *Setup) configuration(libraryFolder string) ([]byte, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // older MiniZinc does not read \u escapes
	encoder.SetIndent("", "  ")
	err := encoder.Encode(solverConfiguration{
		ID:             solverID,
		Name:           "Regatta",
		Description:    "A parallel portfolio constraint solver",
		Version:        version.Number,
		Library:        libraryFolder,
		Executable:     append([]string{s.Program}, s.Args...),
		Tags:           []string{"cp", "lcg", "int", "restart"},
		StandardFlags:  []string{"-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"},
		ExtraFlags:     [][]string{{"--mix", "Strategies to race, separated by commas", "string", "auto"}},
		SupportsFzn:    true,
		NeedsSolns2Out: true,
	})
	return []byte(text.String()), err
}

// checkReplaceable refuses a configuration that is another solver's, or no configuration.
func checkReplaceable(path string) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || bytes.Contains(text, []byte(strconv.Quote(solverID))) {
		return nil
	}
	return cmp.Or(err, notOurs(path))
}

func notOurs(path string) error {
	return fmt.Errorf("%s is not as Regatta wrote it; move it away, or name another folder with --dir", path)
}

// placeLibrary puts the library in dir, and returns the name of its folder.
func placeLibrary(staging, dir string) (string, error) {
	if err := os.CopyFS(staging, library); err != nil {
		return "", err
	}
	staged := filepath.Join(staging, "mznlib")
	hash, err := fingerprint(staged)
	if err != nil {
		return "", err
	}
	name := libraryPrefix + hash
	target := filepath.Join(dir, name)
	if _, err := os.Stat(target); errors.Is(err, fs.ErrNotExist) {
		return name, os.Rename(staged, target)
	}
	return name, repair(target, staged)
}

// repair gives an installed library the files that it has lost. It refuses one that was edited.
func repair(target, staged string) error {
	files, err := os.ReadDir(staged)
	if err != nil {
		return err
	}
	for _, file := range files {
		from, to := filepath.Join(staged, file.Name()), filepath.Join(target, file.Name())
		want, err := os.ReadFile(from)
		if err != nil {
			return err
		}
		have, err := os.ReadFile(to)
		if errors.Is(err, fs.ErrNotExist) {
			err = os.Rename(from, to)
		} else if err == nil && !bytes.Equal(have, want) {
			err = notOurs(to)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fingerprint must stay as it is: it is how the libraries of earlier releases are known.
func fingerprint(folder string) (string, error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(folder, file.Name()))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "%q %q\n", file.Name(), text)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:6]), nil
}

// removeOtherLibraries deletes the folders that are named after their own content. Any
// other is the user's, or holds something of theirs.
func removeOtherLibraries(dir, kept string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		hash, named := strings.CutPrefix(entry.Name(), libraryPrefix)
		if !named || !entry.IsDir() || entry.Name() == kept {
			continue
		}
		folder := filepath.Join(dir, entry.Name())
		if content, unreadable := fingerprint(folder); unreadable == nil && content == hash {
			err = errors.Join(err, os.RemoveAll(folder))
		}
	}
	return err
}

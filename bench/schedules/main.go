// Schedules solves benchmark instances of shops and projects. It builds each with package
// model, as a user would, and prints one line for it.
//
//	go run ./bench/schedules --format jobshop --time 20s ta41.txt
package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/bench/internal/trial"
)

// settings is the command line.
type settings struct {
	trial.Settings
	format, edit string
}

// formats returns the reader of each file format. Those in capitals are PyJobShop's.
func formats() map[string]func(*numbers) *draft {
	all := shopFormats()
	maps.Copy(all, projectFormats())
	return all
}

func main() {
	var s settings
	pflag.StringVar(&s.format, "format", "jobshop", "one of "+names(formats()))
	pflag.StringVar(&s.edit, "edit", "none", "an edit that leaves the optimum alone: "+names(edits()))
	s.AddFlags()
	pflag.Parse()
	for _, path := range pflag.Args() {
		line, err := s.solve(path)
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", path, err)
			os.Exit(1)
		}
		fmt.Println(line)
	}
}

func names[T any](table map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(table)), ", ")
}

// build returns the edited model of a file's text.
func (s settings) build(text string) (*draft, error) {
	read, edit := formats()[s.format], edits()[s.edit]
	if read == nil {
		return nil, fmt.Errorf("the format %q is not one of %s", s.format, names(formats()))
	}
	if edit == nil {
		return nil, fmt.Errorf("the edit %q is not one of %s", s.edit, names(edits()))
	}
	in := newNumbers(text)
	d := read(in)
	if in.err != nil {
		return nil, in.err
	}
	edit(d)
	d.post()
	return d, nil
}

// solve returns the line for one file. Its cost is that of the model before the edit.
func (s settings) solve(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	d, err := s.build(string(text))
	if err != nil {
		return "", err
	}
	line, _, err := s.Solve(d.model, d.cost)
	return fmt.Sprintf("%s edit=%s %s", filepath.Base(path), s.edit, line), err
}

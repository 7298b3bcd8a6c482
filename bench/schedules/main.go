// Schedules solves benchmark instances of shops and projects. It builds each with package
// model, as a user would, and prints one line for it.
//
//	go run ./bench/schedules --format jobshop --time 20s ta41.txt
package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/portfolio"
)

// settings is the command line.
type settings struct {
	format, edit string
	limit        time.Duration
	workers      int
	seed         uint64
	mix          []string
}

// formats returns the reader of each file format. Those in capitals are PyJobShop's.
func formats() map[string]func(*numbers) *draft {
	return shopFormats()
}

func main() {
	var s settings
	pflag.StringVar(&s.format, "format", "jobshop", "one of "+names(formats()))
	pflag.StringVar(&s.edit, "edit", "none", "an edit that leaves the optimum alone: "+names(edits()))
	pflag.DurationVar(&s.limit, "time", 10*time.Second, "the time for each instance")
	pflag.IntVar(&s.workers, "workers", 2, "how many searches run at once")
	pflag.Uint64Var(&s.seed, "seed", 1, "the seed of the searches")
	pflag.StringSliceVar(&s.mix, "mix", []string{"auto"}, "the strategies")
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
	var first *portfolio.Solution
	noteFirst := func(p portfolio.Progress) {
		if first == nil {
			first = p.Best
		}
	}
	result, err := portfolio.Solve(context.Background(), d.model, portfolio.WithTimeLimit(s.limit), portfolio.WithWorkers(s.workers),
		portfolio.WithSeed(s.seed), portfolio.WithMix(s.mix...), portfolio.WithProgress(noteFirst))
	if err != nil {
		return "", err
	}
	line := fmt.Sprintf("%s edit=%s status=%s memory=%dMiB", filepath.Base(path), s.edit, result.Status, mapped()>>20)
	noteFirst(result.Progress)
	if best := result.Best; best != nil {
		line += fmt.Sprintf(" cost=%d at=%.2fs by=%s first=%d first-at=%.2fs",
			best.Value(d.cost), best.Elapsed.Seconds(), best.Finder, first.Value(d.cost), first.Elapsed.Seconds())
	}
	return strings.Join(append([]string{line}, result.Faults...), "; "), nil
}

// mapped returns the bytes that the process has taken from the system. They never
// fall, so they are the peak over all files so far.
func mapped() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

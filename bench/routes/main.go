// Routes solves benchmark instances of vehicle routing. It builds each with package
// model, as a user would, and prints one line for it.
//
//	go run ./bench/routes --time 30s X-n101-k25.vrp lc101.txt
//	go run ./bench/routes --random 10000
package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/bench/internal/trial"
)

// settings is the command line.
type settings struct {
	trial.Settings
	edit, rule, shape     string
	random, vehicles, fee int
}

func main() {
	var s settings
	s.AddFlags()
	pflag.StringVar(&s.edit, "edit", "none", "an edit that leaves the optimum alone: "+names(edits()))
	pflag.StringVar(&s.rule, "rule", "none", "a rule or a cost that changes the problem: "+names(rules()))
	pflag.IntVar(&s.random, "random", 0, "solve a random instance of so many places")
	pflag.StringVar(&s.shape, "shape", "loads", "of the random instance: "+strings.Join(shapes(), ", "))
	pflag.IntVar(&s.vehicles, "vehicles", 0, "the size of the fleet, in place of the instance's")
	pflag.IntVar(&s.fee, "fee", 0, "the cost of each vehicle that is used, in the file's units")
	pflag.Parse()
	if s.random > 0 {
		s.report("random", func(string) (*instance, error) { return draw(s.random, s.shape) })
	}
	for _, path := range pflag.Args() {
		s.report(path, read)
	}
}

func names[T any](table map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(table)), ", ")
}

// report prints the line for one instance, or ends the program.
func (s settings) report(path string, load func(path string) (*instance, error)) {
	in, err := load(path)
	line := ""
	if err == nil {
		line, err = s.solve(in)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", path, err)
		os.Exit(1)
	}
	fmt.Println(filepath.Base(path), line)
}

func (s settings) solve(in *instance) (string, error) {
	start := time.Now()
	d, err := s.build(in)
	if err != nil {
		return "", err
	}
	built := time.Since(start)
	line, best, err := s.Solve(d.model, d.cost)
	line = fmt.Sprintf("edit=%s rule=%s built-in=%.2fs %s", s.edit, s.rule, built.Seconds(), line)
	if best != nil {
		used := slices.DeleteFunc(d.routes.Stops(best.Value), func(stops []int) bool { return len(stops) == 0 })
		line += fmt.Sprintf(" vehicles=%d distance=%.2f", len(used), float64(best.Value(d.distance))/in.scale)
	}
	return line, err
}

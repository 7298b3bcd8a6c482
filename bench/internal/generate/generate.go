// Package generate writes families of instances. The same parameters always
// give the same file.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// parameter is a number that shapes an instance, with its default and its range.
type parameter struct {
	name             string
	value, low, high float64
	fractional       bool
	seed             *uint64 // in place of value, which cannot hold every seed
}

type parameters []parameter

func (ps parameters) named(name string) parameter {
	return ps[slices.IndexFunc(ps, func(p parameter) bool { return p.name == name })]
}

func (ps parameters) float(name string) float64 { return ps.named(name).value }

func (ps parameters) int(name string) int { return int(ps.float(name)) }

func (ps parameters) seed() uint64 {
	if given := ps.named("seed").seed; given != nil {
		return *given
	}
	return uint64(ps.float("seed"))
}

func (ps parameters) random() *rand.Rand { return rand.New(rand.NewPCG(ps.seed(), 0)) }

// family has either write, for XCSP3 only, or network, for FlatZinc too.
type family struct {
	name, summary string
	parameters    parameters
	write         func(io.Writer, parameters)
	network       func(parameters) (network, error)
}

func families() []family {
	whole := func(name string, value, low, high float64) parameter {
		return parameter{name: name, value: value, low: low, high: high}
	}
	fraction := func(name string, value, high float64) parameter {
		return parameter{name: name, value: value, high: high, fractional: true}
	}
	seed := parameter{name: "seed", value: 1}
	board := func(n float64) parameter { return whole("n", n, 1, 5000) }
	graph := func(n, d, e float64) parameters {
		return parameters{whole("n", n, 2, 1e7), whole("d", d, 1, 1e4), whole("e", e, 1, 1e7), seed}
	}
	tables := func(name, summary string, n, d, e, arity, tuples float64) family {
		return family{name: name, summary: summary, network: randomTables,
			parameters: append(graph(n, d, e), whole("arity", arity, 2, 60), whole("tuples", tuples, 1, 1e8))}
	}
	knights := parameters{board(25), whole("knights", 5, 3, 1000)}
	return []family{
		{name: "queens", summary: "n queens that do not attack each other", parameters: parameters{board(8)}, write: queens},
		{name: "queens-knights-add", summary: "queens, and apart from them a cycle of knights", parameters: knights, write: queensKnights(false)},
		{name: "queens-knights-mul", summary: "the same, with no square shared", parameters: knights, write: queensKnights(true)},
		{name: "queens-pawns", summary: "queens, and p pawns on p-1 consecutive squares",
			parameters: parameters{board(12), whole("pawns", 4, 2, 1000)}, write: queensPawns},
		{name: "model-d", summary: "e binary tables that forbid each pair with probability t",
			parameters: append(graph(40, 11, 414), fraction("t", 0.2, 1)), network: modelD},
		{name: "model-rb", summary: "r n ln n tables on n^alpha values, each forbidding a share p", network: modelRB,
			parameters: parameters{whole("n", 35, 2, 1e4), whole("arity", 2, 2, 60), fraction("alpha", 0.8, 2),
				fraction("r", 2.7808, 100), fraction("p", 0.25, 1), whole("forced", 1, 0, 1), seed}},
		tables("same-tree-binary", "random binary tables", 32, 16, 300, 2, 180),
		tables("same-tree-ternary", "random ternary tables", 26, 10, 80, 3, 435),
		tables("same-tree-wide", "random wide tables", 22, 5, 20, 7, 10500),
		{name: "same-tree-intension", summary: "random distances between pairs", parameters: graph(40, 12, 480), network: randomDistances},
		tables("huge-tables", "a few very long tables", 40, 30, 8, 5, 1e6),
		{name: "chain", summary: "a very long, easy chain of small constraints",
			parameters: parameters{whole("n", 1e6, 3, 1e8), whole("d", 10, 3, 1e9)}, write: chain},
	}
}

// Describe lists the families, each with its parameters and their defaults.
func Describe() string {
	var text strings.Builder
	for _, f := range families() {
		fmt.Fprintf(&text, "  %-20s %s\n%22s", f.name, f.summary, "")
		for _, p := range f.parameters {
			fmt.Fprintf(&text, " %s=%s", p.name, plain(p.value))
		}
		text.WriteString("\n")
	}
	return text.String()
}

func plain(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// New returns a function that writes one instance. The spec is a family's name,
// then settings such as "n=25".
func New(spec []string, flatZinc bool) (func(io.Writer) error, error) {
	all := families()
	i := slices.IndexFunc(all, func(f family) bool { return f.name == spec[0] })
	if i < 0 {
		return nil, fmt.Errorf("unknown family %q; the families are:\n%s", spec[0], Describe())
	}
	write, err := all[i].prepare(spec[1:], flatZinc)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", spec[0], err)
	}
	return func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 1<<16)
		write(buffered)
		return buffered.Flush()
	}, nil
}

func (f family) prepare(settings []string, flatZinc bool) (func(*bufio.Writer), error) {
	ps := slices.Clone(f.parameters)
	for _, setting := range settings {
		if err := ps.set(setting); err != nil {
			return nil, err
		}
	}
	if f.network == nil {
		if flatZinc {
			return nil, fmt.Errorf("only the random families can be written as FlatZinc")
		}
		return func(w *bufio.Writer) { f.write(w, ps) }, nil
	}
	net, err := f.network(ps)
	if flatZinc {
		return net.writeFlatZinc, err
	}
	return net.writeXCSP3, err
}

func (ps parameters) set(setting string) error {
	name, text, _ := strings.Cut(setting, "=")
	var names []string
	for i, p := range ps {
		if names = append(names, p.name); p.name != name {
			continue
		}
		if name == "seed" {
			seed, err := strconv.ParseUint(text, 10, 64)
			if err != nil {
				return fmt.Errorf("seed is %q; want a whole number from 0 to 2^64 - 1", text)
			}
			ps[i].seed = &seed
			return nil
		}
		v, err := strconv.ParseFloat(text, 64)
		if inRange := v >= p.low && v <= p.high; err != nil || !inRange || !p.fractional && v != math.Trunc(v) {
			kind := "a whole number"
			if p.fractional {
				kind = "a number"
			}
			return fmt.Errorf("%s is %q; want %s from %s to %s", name, text, kind, plain(p.low), plain(p.high))
		}
		ps[i].value = v
		return nil
	}
	return fmt.Errorf("unknown parameter %q; it has %s", name, strings.Join(names, ", "))
}

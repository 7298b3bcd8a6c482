package xcsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"strconv"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Answer is what a solver's output claims.
type Answer struct {
	// Status is "satisfiable", "unsatisfiable", "optimum", "unknown" or
	// "unsupported", or empty if the output does not say.
	Status      string
	LastCost    *int64  // of the last o line, if any
	Costs       []int64 // declared with the solution, one for each objective, if any
	HasSolution bool
	Assignments []ir.Assignment // of the last solution, without the variables given as *
}

// ReadAnswer reads competition output, a bare <instantiation>, or Regatta's
// JSON, from an input made by [source.OpenText]. It resolves names against p,
// but checks no value: that is for [CheckAnswer].
func ReadAnswer(in *source.Input, p *ir.Problem) (answer *Answer, err error) {
	defer source.Catch(&err)
	a := &answerReader{place: place{in.Name, 0}, problem: p, ctx: in.Context()}
	text := bufio.NewReader(in)
	head, err := text.Peek(text.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(trim(head), []byte{'{'}) {
		a.readJSON(text)
	} else {
		a.readLines(text)
	}
	if a.Status == "" && !a.HasSolution && a.LastCost == nil {
		a.line = 0
		a.fail("found no answer: no s line, <instantiation> or JSON solution")
	}
	return &a.Answer, nil
}

type answerReader struct {
	place
	Answer
	ctx     context.Context
	problem *ir.Problem

	solution     []byte // the text of the last <instantiation>
	solutionLine int
	open         bool // it has not ended yet
	prefixed     bool // its lines start with v

	arrays   map[string]*ir.Array
	scalars  map[string]int
	symbols  map[string]int64
	assigned []bool
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;?]*[A-Za-z]")

func (a *answerReader) readLines(text io.Reader) {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxTextBytes)
	for lines.Scan() {
		a.line++
		line := lines.Bytes()
		if bytes.IndexByte(line, '\x1b') >= 0 {
			line = colourCode.ReplaceAll(line, nil)
		}
		a.readLine(trim(line))
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		a.fail("a line is longer than the limit of %d MiB", maxTextBytes>>20)
	} else if err != nil {
		source.Abort(located(err, a.line))
	}
	if a.solution != nil {
		a.readInstantiation()
	}
}

func (a *answerReader) readLine(line []byte) {
	var kind byte
	if len(line) == 1 || len(line) > 1 && isSpace(line[1]) {
		kind = line[0]
	}
	if a.open {
		a.solution = append(a.solution, '\n')
	}
	switch {
	case a.open && !a.prefixed: // here a line may start with a variable named c, o, s or v
		a.collect(line, false)
	case kind == 'v':
		a.collect(line[1:], true)
	case kind == 's':
		a.Status = a.statusNamed(trim(line[1:]))
	case kind == 'o':
		c := cursor{text: line[1:], start: a.place}
		cost := a.cost(&c)
		c.endItem()
		a.LastCost = &cost
	case kind != 'c' && !a.open:
		a.collect(line, false)
	}
}

// cost reads a value of an objective. One that is scaled is the last thing in its text.
func (a *answerReader) cost(c *cursor) int64 {
	if a.problem.Scale == nil {
		return c.integer()
	}
	text := trim(c.text[c.at:])
	cost, valid := a.problem.ParseObjective(string(text))
	if !valid {
		a.fail("%s is not a value of the objective", quote(text))
	}
	c.at = len(c.text)
	return cost
}

// collect keeps the part of a line that belongs to the latest solution.
func (a *answerReader) collect(line []byte, prefixed bool) {
	const closing = "</instantiation"
	if start := bytes.LastIndex(line, []byte("<instantiation")); start >= 0 {
		line, a.solution, a.solutionLine, a.open, a.prefixed = line[start:], a.solution[:0], a.line, true, prefixed
	}
	if !a.open {
		return
	}
	if end := bytes.Index(line, []byte(closing)); end >= 0 {
		a.solution, a.open = append(append(a.solution, line[:end]...), closing+">"...), false
	} else {
		a.solution = append(a.solution, line...)
	}
}

func (a *answerReader) statusNamed(name []byte) string {
	word, _, _ := bytes.Cut(bytes.ToLower(name), []byte{' '})
	if !listed("satisfiable,unsatisfiable,optimum,unknown,unsupported", string(word)) {
		a.fail("unknown status %s", quote(name))
	}
	return string(word)
}

func (a *answerReader) readInstantiation() {
	a.line = a.solutionLine
	xml := newScanner(a.ctx, bytes.NewReader(a.solution), a.place)
	root := xml.load(xml.next(nil, nil))
	lists, values := root.all("list"), root.all("values")
	if len(lists) != 1 || len(values) != 1 {
		a.fail("<instantiation> takes one <list> and one <values>")
	}
	for c := (cursor{text: []byte(root.attr("cost")), start: a.place}); c.more(); c.endItem() {
		a.Costs = append(a.Costs, a.cost(&c))
	}
	a.indexNames()
	a.line = lists[0].line
	var listed []int
	for name := range bytes.FieldsSeq(lists[0].text) {
		if listed = a.appendVariables(listed, name); len(listed) > len(a.problem.Vars)+maxVariables {
			a.fail("<list> names more variables than the instance has")
		}
	}
	a.line = values[0].line
	given := 0
	for token := range bytes.FieldsSeq(values[0].text) {
		value, times := a.repeated(token)
		for k := given; k < min(given+times, len(listed)); k++ {
			a.assign(listed[k], value)
		}
		given = min(given+times, 1<<30)
	}
	if given != len(listed) {
		a.fail("the solution has %d variables but %d values", len(listed), given)
	}
}

// repeated splits a token such as 0x5 into a value and how often it stands.
func (a *answerReader) repeated(token []byte) (value []byte, times int) {
	_, isSymbol := a.symbols[string(token)]
	if at := bytes.LastIndexByte(token, 'x'); at > 0 && !isSymbol {
		if n, err := strconv.ParseUint(string(token[at+1:]), 10, 29); err == nil {
			return token[:at], int(n)
		}
	}
	return token, 1
}

func (a *answerReader) indexNames() {
	p := a.problem
	a.HasSolution, a.assigned = true, make([]bool, len(p.Vars))
	a.arrays, a.scalars, a.symbols = map[string]*ir.Array{}, map[string]int{}, map[string]int64{}
	inArray := make([]bool, len(p.Vars))
	for i := range p.Arrays {
		a.arrays[p.Arrays[i].Name] = &p.Arrays[i]
		for _, x := range p.Arrays[i].Vars {
			if x >= 0 {
				inArray[x] = true
			}
		}
	}
	for x := range p.Vars {
		if !inArray[x] {
			a.scalars[p.Vars[x].Name] = x
		}
	}
	for v, name := range p.Symbols {
		a.symbols[name] = int64(v)
	}
}

// appendVariables appends what a name or a compact reference stands for; -1 is an undefined cell.
func (a *answerReader) appendVariables(dst []int, name []byte) []int {
	if x, known := a.scalars[string(name)]; known {
		return append(dst, x)
	}
	prefix, _, _ := bytes.Cut(name, []byte{'['})
	array := a.arrays[string(prefix)]
	if array == nil {
		a.fail("the instance has no variable %s", quote(name))
	}
	c := cursor{text: name, at: len(prefix), start: a.place}
	spans := c.spans(array, nil)
	if c.endItem(); len(array.Vars) > 0 {
		eachCell(array.Dims, spans, 0, func(cell int) { dst = append(dst, array.Vars[cell]) })
	}
	return dst
}

func (a *answerReader) assign(x int, token []byte) {
	if string(token) == "*" {
		return
	}
	if x < 0 {
		a.fail("an undefined cell has the value %s instead of *", quote(token))
	}
	variable := &a.problem.Vars[x]
	value, known := a.symbols[string(token)]
	if !variable.Symbolic {
		var err error
		value, err = strconv.ParseInt(string(token), 10, 64)
		known = err == nil
	}
	if !known {
		a.fail("%s is not a value of %s", quote(token), variable.Name)
	}
	if a.assigned[x] {
		a.fail("%s is given a value twice", variable.Name)
	}
	a.assigned[x] = true
	a.Assignments = append(a.Assignments, ir.Assignment{Var: x, Value: value})
}

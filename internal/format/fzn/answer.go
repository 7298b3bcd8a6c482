package fzn

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// ReadAnswer reads the last whole solution in a FlatZinc solver's output, or
// assignments with no separator after them. It reports whether there was any.
func (m *Model) ReadAnswer(in *source.Input) (assignments []ir.Assignment, found bool, err error) {
	text, line, found, err := lastSolution(in)
	if err != nil {
		return nil, false, err
	}
	a := answerReader{
		lexer:     lexer{ctx: in.Context(), input: bytes.NewReader(text), source: in.Name, buffer: make([]byte, 0, 1<<16), line: line, tokenLine: line},
		items:     map[string]*shownItem{},
		given:     map[string]bool{},
		fractions: m.Problem.Fractions,
	}
	for i := range m.Output.items {
		a.items[m.Output.items[i].name] = &m.Output.items[i]
	}
	for a.next(); a.token != tokenEnd; a.expect(';') {
		found = true
		a.assignment()
	}
	return a.assignments, found, a.err
}

// lastSolution returns the text before the last separator, and its first line.
// Without a separator it returns all but the status lines.
func lastSolution(in *source.Input) (text []byte, start int, separated bool, err error) {
	var pending []byte
	lines, number, pendingStart := bufio.NewScanner(in), 0, 1
	lines.Buffer(nil, maxAnswerLineBytes)
	for lines.Scan() {
		number++
		switch line := bytes.TrimSpace(lines.Bytes()); {
		case string(line) == strings.TrimSpace(SolutionEnd):
			text, pending = pending, text[:0]
			start, pendingStart, separated = pendingStart, number+1, true
		case bytes.HasPrefix(line, []byte("=====")):
			pending = append(pending, '\n')
		case bytes.HasPrefix(line, []byte("'")):
			// The lexer has no quoted identifiers, so the name becomes a string.
			end := bytes.IndexByte(line[1:], '\'') + 2
			pending = append(append(strconv.AppendQuote(pending, string(line[:end])), line[end:]...), '\n')
		default:
			pending = append(append(pending, line...), '\n')
		}
	}
	if err = lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		err = &ir.Error{Source: in.Name, Line: number + 1, Cause: fmt.Sprintf("a line is longer than the limit of %d MiB", maxAnswerLineBytes>>20)}
	}
	if !separated {
		text, start = pending, 1
	}
	return text, start, separated, err
}

type answerReader struct {
	lexer
	items       map[string]*shownItem
	given       map[string]bool
	assignments []ir.Assignment
	fractions   ir.Fractions
}

func (a *answerReader) assignment() {
	line, name := a.tokenLine, string(a.text)
	if !a.accept(tokenString) {
		a.expect(tokenName)
	}
	a.expect('=')
	item := a.items[name]
	switch {
	case item == nil:
		a.failAt(line, "the model has no output variable %q", name)
	case a.given[name]:
		a.failAt(line, "%s is given a value twice", name)
	case item.array:
		a.array(line, item)
	default:
		a.value(item, 0)
	}
	a.given[name] = true
}

// array reads [...], or the same within array2d(1..2, 1..3, [...]).
func (a *answerReader) array(line int, item *shownItem) {
	shaped := a.token == tokenName && bytes.HasPrefix(a.text, []byte("array"))
	if shaped {
		a.next()
		for a.expect('('); a.token != '[' && a.err == nil; a.expect(',') {
			if a.accept('{') {
				a.expect('}')
				continue
			}
			a.integer()
			a.expect(tokenDots)
			a.integer()
		}
	}
	count := 0
	a.expect('[')
	a.list(']', func() {
		a.value(item, count)
		count++
	})
	if count != len(item.vars) {
		a.failAt(line, "%s has %d members, but is given %d values", item.name, len(item.vars), count)
	}
	if shaped {
		a.expect(')')
	}
}

// value reads that of a member. As in MiniZinc, _ leaves it open.
func (a *answerReader) value(item *shownItem, member int) {
	var v int64
	switch {
	case a.acceptWord("_"):
		return
	case len(item.vars) > 0 && a.fractions[item.vars[0]] != 0:
		v = a.numerator(item, min(member, len(item.vars)-1))
	case !item.boolean:
		v = a.integer()
	case a.acceptWord("true"):
		v = 1
	case !a.acceptWord("false"):
		a.expected("true or false")
	}
	if member < len(item.vars) {
		a.assignments = append(a.assignments, ir.Assignment{Var: item.vars[member], Value: v})
	}
}

func (a *answerReader) numerator(item *shownItem, member int) int64 {
	if a.token != tokenFloat && a.token != tokenInt {
		a.expected("a float")
		return 0
	}
	v, ok := a.fractions.Parse(item.vars[member], string(a.text))
	if !ok {
		a.fail("%s is not a value of %s", a.text, item.name)
	}
	a.next()
	return v
}

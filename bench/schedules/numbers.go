package main

import (
	"fmt"
	"strconv"
	"strings"
)

// numbers reads the whole numbers of a text. After a mistake, it returns zeros.
type numbers struct {
	lines []string // those not yet begun
	words []string // what is left of the present line
	line  int
	size  int
	err   error // the first mistake
}

func newNumbers(text string) *numbers {
	return &numbers{lines: strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n"), size: len(text)}
}

func (in *numbers) fail(format string, arguments ...any) {
	if in.err == nil {
		in.err = fmt.Errorf("line %d: %s", in.line, fmt.Sprintf(format, arguments...))
	}
}

// next returns the next number. It skips lines that start with #.
func (in *numbers) next() int {
	for len(in.words) == 0 && len(in.lines) > 0 {
		if !strings.HasPrefix(in.lines[0], "#") {
			in.words = strings.Fields(in.lines[0])
		}
		in.lines, in.line = in.lines[1:], in.line+1
	}
	if len(in.words) == 0 {
		in.fail("the file ends too soon")
	}
	if in.err != nil {
		return 0
	}
	n, err := strconv.Atoi(in.words[0])
	if err != nil {
		in.fail("%q is no whole number", in.words[0])
	}
	in.words = in.words[1:]
	return n
}

// between returns the next number, which must be from lo to hi.
func (in *numbers) between(lo, hi int) int {
	n := in.next()
	if n < lo || n > hi {
		in.fail("%d is not from %d to %d", n, lo, hi)
		return lo
	}
	return n
}

// count returns the next number, which counts things that the file goes on to list.
func (in *numbers) count() int { return in.between(1, max(1, in.size)) }

// skipLine drops what is left of the present line.
func (in *numbers) skipLine() { in.words = nil }

func (in *numbers) list(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = in.next()
	}
	return list
}

func (in *numbers) grid(rows, columns int) (grid [][]int) {
	for len(grid) < rows && in.err == nil {
		grid = append(grid, in.list(columns))
	}
	return grid
}

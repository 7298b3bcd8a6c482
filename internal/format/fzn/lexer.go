package fzn

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/regatta-solver/regatta/internal/ir"
)

// token is a kind of token. A punctuation mark is its own byte.
type token byte

const (
	tokenEnd token = iota
	tokenName
	tokenInt
	tokenFloat
	tokenString
	tokenDots
	tokenColons
)

func (t token) String() string {
	names := [...]string{"the end of the file", "a name", "an integer", "a float", "a string", `".."`, `"::"`}
	if int(t) < len(names) {
		return names[t]
	}
	return strconv.Quote(string(rune(t)))
}

// lexer holds the current token of a stream.
type lexer struct {
	ctx    context.Context
	input  io.Reader // nil once drained
	source string
	buffer []byte
	at     int
	taken  int64 // bytes read so far
	line   int
	err    error
	json   *jsontext.Decoder // if the input is JSON
	// inDomain is set in a variable's domain, where an end past the limit is no fault.
	inDomain bool

	token     token
	tokenLine int
	text      []byte // of a name, number or string; valid until next
	number    int64
	largest   int64 // the greatest magnitude of any integer so far
}

func (l *lexer) failAt(line int, format string, args ...any) {
	l.abort(&ir.Error{Source: l.source, Line: line, Cause: fmt.Sprintf(format, args...)})
}

func (l *lexer) fail(format string, args ...any) { l.failAt(l.tokenLine, format, args...) }

func (l *lexer) unsupported(line int, format string, args ...any) {
	l.abort(&ir.Error{Source: l.source, Line: line, Cause: fmt.Sprintf(format, args...), Unsupported: true})
}

func (l *lexer) abort(err error) {
	if l.err == nil {
		l.err = err
	}
	l.token, l.input, l.buffer, l.at = tokenEnd, nil, nil, 0
}

// fill reads on, so that the buffer holds any whole token, and reports whether
// input is left.
func (l *lexer) fill() bool {
	if l.input != nil && len(l.buffer)-l.at <= maxTokenBytes+2 {
		l.buffer, l.at = append(l.buffer[:0], l.buffer[l.at:]...), 0
		for l.input != nil && len(l.buffer) <= maxTokenBytes+2 {
			l.readMore()
		}
	}
	return l.at < len(l.buffer)
}

func (l *lexer) readMore() {
	n, err := l.input.Read(l.buffer[len(l.buffer):cap(l.buffer)])
	l.buffer, l.taken = l.buffer[:len(l.buffer)+n], l.taken+int64(n)
	l.endInput(err)
}

// endInput stops reading if the error, or the context, says so.
func (l *lexer) endInput(err error) {
	var placed *ir.Error
	switch {
	case l.ctx.Err() != nil:
		l.abort(l.ctx.Err())
	case errors.Is(err, io.EOF):
		l.input = nil
	case errors.As(err, &placed):
		l.abort(placed)
	case err != nil:
		l.failAt(l.line, "%v", err)
	}
}

// peek returns the byte that is ahead of the cursor by the given count, or 0.
func (l *lexer) peek(ahead int) byte {
	if i := l.at + ahead; i < len(l.buffer) {
		return l.buffer[i]
	}
	return 0
}

func isDigit(c byte) bool    { return c-'0' < 10 }
func isNameByte(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || isDigit(c) }

func (l *lexer) next() {
	if l.json != nil {
		l.nextJSON()
		return
	}
	for len(l.buffer)-l.at > maxTokenBytes+2 || l.fill() {
		switch c := l.buffer[l.at]; c {
		case '\n':
			l.line++
			l.at++
		case '\r':
			if l.at++; l.peek(0) != '\n' {
				l.line++
			}
		case ' ', '\t', '\f', '\v':
			l.at++
		case '%':
			for l.fill() && l.buffer[l.at] != '\n' && l.buffer[l.at] != '\r' {
				l.at++
			}
		default:
			l.tokenLine = l.line
			l.scan(c)
			return
		}
	}
	l.token = tokenEnd
}

func (l *lexer) scan(c byte) {
	switch {
	case isDigit(c), (c == '-' || c == '+') && isDigit(l.peek(1)):
		l.scanNumber()
	case isNameByte(c):
		l.take(tokenName, l.span(0, isNameByte))
	case c == ':' && l.peek(1) == ':':
		l.take(tokenColons, 2)
	case c == '.' && l.peek(1) == '.':
		l.take(tokenDots, 2)
	case c == ',', c == '(', c == ')', c == '[', c == ']', c == ';', c == ':', c == '=', c == '{', c == '}':
		l.token = token(c)
		l.at++
	case c == '"':
		l.scanString()
	default:
		l.fail("unexpected character %q", []rune(string(l.buffer[l.at:min(l.at+4, len(l.buffer))]))[0])
	}
}

// span returns how far ahead of the cursor a run of matching bytes ends.
func (l *lexer) span(from int, matches func(byte) bool) int {
	rest := l.buffer[l.at:]
	for from < len(rest) && matches(rest[from]) {
		from++
	}
	return from
}

func (l *lexer) take(t token, size int) {
	l.token, l.text = t, l.buffer[l.at:l.at+size]
	l.at += size
	if size > maxTokenBytes {
		l.fail("%s is longer than the limit of %d bytes", t, maxTokenBytes)
	}
}

func (l *lexer) scanNumber() {
	start := 0
	if !isDigit(l.peek(0)) {
		start = 1
	}
	end := l.span(start, isDigit)
	if after := l.peek(end); after|0x20 == 'e' || after == '.' && isDigit(l.peek(end+1)) {
		l.scanFloat(end)
		return
	}
	whole := l.span(end, isNameByte)
	if l.take(tokenInt, whole); l.err != nil {
		return
	}
	var magnitude int64
	if digits := l.text[start:]; whole == end && len(digits) <= 18 {
		for _, d := range digits {
			magnitude = magnitude*10 + int64(d-'0')
		}
	} else {
		magnitude = l.rareInteger(string(digits))
	}
	l.number = magnitude
	if magnitude <= ir.Limit {
		l.largest = max(l.largest, magnitude)
	}
	if l.text[0] == '-' {
		l.number = -magnitude
	}
}

// rareInteger converts what is not a short decimal number.
func (l *lexer) rareInteger(digits string) int64 {
	base := 10
	switch digits[:2] {
	case "0x":
		base, digits = 16, digits[2:]
	case "0o":
		base, digits = 8, digits[2:]
	}
	magnitude, err := strconv.ParseInt(digits, base, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		l.fail("%q is not a number", l.text)
	case err == nil && magnitude <= ir.Limit:
		return magnitude
	case l.inDomain:
		return ir.Limit + 1 // as if there were no bound
	default:
		l.fail("%s is too large: values must stay within ±2^60", l.text)
	}
	return 0
}

func (l *lexer) scanFloat(end int) {
	if l.peek(end) == '.' {
		end = l.span(end+1, isDigit)
	}
	if l.peek(end)|0x20 == 'e' {
		if end++; l.peek(end) == '-' || l.peek(end) == '+' {
			end++
		}
		end = l.span(end, isDigit)
	}
	l.take(tokenFloat, end)
	if _, err := strconv.ParseFloat(string(l.text), 64); err != nil {
		l.fail("%q is not a number", l.text)
	}
}

// scanString keeps only the start of a long string: none means more than a label.
func (l *lexer) scanString() {
	var kept []byte
	escaped := false
	for l.at++; l.fill() && l.buffer[l.at] != '\n'; l.at++ {
		c := l.buffer[l.at]
		if c == '"' && !escaped {
			l.token, l.text = tokenString, kept
			l.at++
			return
		}
		if escaped = c == '\\' && !escaped; !escaped && len(kept) < maxTokenBytes {
			kept = append(kept, c)
		}
	}
	l.fail("the string has no closing quote")
}

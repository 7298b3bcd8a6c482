package cpsat

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// lexer splits the text form into marks, words and strings.
type lexer struct {
	ctx    context.Context
	source string
	rest   string
	line   int
}

func (l *lexer) fail(format string, args ...any) {
	source.Abort(&ir.Error{Source: l.source, Line: l.line, Cause: fmt.Sprintf(format, args...)})
}

// quoted shortens the user's text for a message.
func quoted(text string) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "..."
	}
	return strconv.Quote(text)
}

// peek passes spaces and comments, and returns the next character, or 0 at the end.
func (l *lexer) peek() byte {
	for ; l.rest != ""; l.rest = l.rest[1:] {
		switch c := l.rest[0]; c {
		case '\n':
			l.line++
		case ' ', '\t', '\r', '\v', '\f':
		case '#':
			comment, _, _ := strings.Cut(l.rest, "\n")
			l.rest = l.rest[len(comment)-1:]
		default:
			return c
		}
	}
	return 0
}

func (l *lexer) atEnd() bool { return l.peek() == 0 && l.rest == "" }

func (l *lexer) accept(mark byte) bool {
	if l.peek() != mark {
		return false
	}
	l.rest = l.rest[1:]
	return true
}

func (l *lexer) expect(mark byte) {
	if !l.accept(mark) {
		l.unexpected(strconv.Quote(string(mark)))
	}
}

func (l *lexer) unexpected(wanted string) {
	if l.atEnd() {
		l.fail("the text ends where %s should follow", wanted)
	}
	found, _, _ := strings.Cut(l.rest, "\n")
	l.fail("expected %s at %s", wanted, quoted(strings.TrimSpace(found)))
}

func isWordCharacter(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '_' || c >= 'A' && c <= 'Z' || c == '-' || c == '+' || c == '.'
}

// word reads a name or a number.
func (l *lexer) word() string {
	l.peek()
	length := 0
	for length < len(l.rest) && isWordCharacter(l.rest[length]) {
		length++
	}
	if length == 0 {
		l.unexpected("a name or a number")
	}
	word := l.rest[:length]
	l.rest = l.rest[length:]
	if word == "-" && l.peek() != '-' { // a sign may stand apart
		return word + l.word()
	}
	return word
}

// literal reads a string, which may come in several quoted parts.
func (l *lexer) literal() string {
	var text strings.Builder
	quote := l.peek()
	if quote != '"' && quote != '\'' {
		l.unexpected("a string in quotes")
	}
	for ; quote == '"' || quote == '\''; quote = l.peek() {
		l.rest = l.rest[1:]
		for {
			plain := strings.IndexAny(l.rest, "\"'\\\n")
			if plain < 0 || l.rest[plain] == '\n' {
				l.fail("a string has no closing quote")
			}
			text.WriteString(l.rest[:plain])
			c := l.rest[plain]
			l.rest = l.rest[plain+1:]
			if c == quote {
				break
			}
			if c == '\\' {
				text.WriteString(l.escape())
			} else {
				text.WriteByte(c)
			}
		}
	}
	return text.String()
}

// escape reads what follows a backslash. Unlike Go's, a byte may have fewer digits than fit.
func (l *lexer) escape() string {
	number := func(from, most, base int) (value uint64, found bool) {
		for end := min(from+most, len(l.rest)); end > from; end-- {
			if value, err := strconv.ParseUint(l.rest[from:end], base, 32); err == nil {
				l.rest = l.rest[end:]
				return value, true
			}
		}
		return 0, false
	}
	if value, found := number(0, 3, 8); found {
		return string([]byte{byte(value)})
	}
	letter := l.rest[:min(1, len(l.rest))]
	if at := strings.Index(`abfnrtv\'"?`, letter); at >= 0 && letter != "" {
		l.rest = l.rest[1:]
		return "\a\b\f\n\r\t\v\\'\"?"[at : at+1]
	}
	digits := map[string]int{"x": 2, "X": 2, "u": 4, "U": 8}[letter]
	value, found := number(1, digits, 16)
	if !found {
		l.fail("a string has the unknown escape %s", quoted(`\`+letter))
	}
	if digits == 2 {
		return string([]byte{byte(value)})
	}
	return string(rune(value))
}

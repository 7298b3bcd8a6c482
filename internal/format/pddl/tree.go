package pddl

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxDepth limits the nesting of parentheses, and so the reader's recursion.
const maxDepth = 200

// node is a word, or else a list in parentheses.
type node struct {
	word  string
	items []node
	line  int
}

func (n node) isList() bool { return n.word == "" }

// head returns the word that a list starts with, if any.
func (n node) head() string {
	if len(n.items) == 0 {
		return ""
	}
	return n.items[0].word
}

// String shows enough of the node for a message.
func (n node) String() string {
	if n.isList() {
		return "(" + n.head() + " ...)"
	}
	return fmt.Sprintf("%.60q", n.word)
}

// file places messages.
type file string

func (f file) errorf(line int, format string, args ...any) error {
	return &ir.Error{Source: string(f), Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (f file) unsupported(line int, feature string) error {
	return &ir.Error{Source: string(f), Line: line, Cause: feature + " are not supported", Unsupported: true}
}

// readText returns the text in lower case, with every line ended by a line feed.
func readText(ctx context.Context, r io.Reader, name string) (string, error) {
	in, err := source.OpenText(ctx, r, name)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(in)
	if err != nil {
		return "", err
	}
	const endOfFileMark = "\x1a" // of DOS
	text := strings.TrimSuffix(string(data), endOfFileMark)
	return strings.ToLower(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)), nil
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }

// endsWord takes a question mark to start the next word, as in (door ?a?b).
func endsWord(r rune) bool { return r == '(' || r == ')' || r == ';' || r == '?' || isBlank(r) }

// parse returns the words and lists of a text.
func (f file) parse(text string) ([]node, error) {
	open := []node{{}}
	for line := 1; text != ""; {
		r, size := utf8.DecodeRuneInString(text)
		last := len(open) - 1
		switch {
		case r == '\n':
			line++
		case isBlank(r):
		case r == ';':
			comment, _, _ := strings.Cut(text, "\n")
			size = len(comment)
		case r == '(' && last == maxDepth:
			return nil, f.errorf(line, "parentheses are nested more than %d deep", maxDepth)
		case r == '(':
			open = append(open, node{line: line})
		case r == ')' && last == 0:
			return nil, f.errorf(line, "this ) closes nothing")
		case r == ')':
			open[last-1].items = append(open[last-1].items, open[last])
			open = open[:last]
		default:
			if rest := strings.IndexFunc(text[size:], endsWord); rest >= 0 {
				size += rest
			} else {
				size = len(text)
			}
			open[last].items = append(open[last].items, node{word: text[:size], line: line})
		}
		text = text[size:]
	}
	if unclosed := open[len(open)-1]; len(open) > 1 {
		return nil, f.errorf(unclosed.line, "%v is never closed", unclosed)
	}
	return open[0].items, nil
}

// definition reads (define (KIND NAME) SECTIONS...), the whole of a file.
func (f file) definition(ctx context.Context, r io.Reader, kind string) (name string, sections []node, err error) {
	text, err := readText(ctx, r, string(f))
	if err != nil {
		return "", nil, err
	}
	nodes, err := f.parse(text)
	if err != nil {
		return "", nil, err
	}
	if len(nodes) > 0 && nodes[0].head() == "in-package" { // the files of 1998 were Lisp
		nodes = nodes[1:]
	}
	if len(nodes) == 0 {
		return "", nil, f.errorf(0, "there is no (define (%s NAME) ...)", kind)
	}
	define := nodes[0]
	if define.head() != "define" || len(define.items) < 2 {
		return "", nil, f.errorf(define.line, "expected (define (%s NAME) ...), but found %v", kind, define)
	}
	title := define.items[1]
	if title.head() != kind && (title.head() == "domain" || title.head() == "problem") {
		return "", nil, f.errorf(title.line, "this is a %s, not a %s; the domain comes first", title.head(), kind)
	}
	if title.head() != kind || len(title.items) != 2 || title.items[1].isList() {
		return "", nil, f.errorf(title.line, "expected (%s NAME), but found %v", kind, title)
	}
	if len(nodes) > 1 {
		return "", nil, f.errorf(nodes[1].line, "%v stands after the end of the %s; is there a ) too many before it?", nodes[1], kind)
	}
	return title.items[1].word, define.items[2:], nil
}

// syntax holds the patterns of words.
type syntax struct{ number *regexp.Regexp }

func newSyntax() syntax {
	return syntax{regexp.MustCompile(`^[-+]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})(e[-+]?\d{1,2})?$`)}
}

// parseNumber returns the exact value of a decimal number, or nil.
func (s syntax) parseNumber(word string) *big.Rat {
	if !s.number.MatchString(word) {
		return nil
	}
	value, _ := new(big.Rat).SetString(word)
	return value
}

// isName reports whether a word can name an object, a type, a predicate or an action.
func isName(word string) bool {
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && !strings.ContainsRune("-_.", r)
	}
	return word != "" && word[0] != '-' && !strings.ContainsFunc(word, isOdd)
}

func isVariable(word string) bool { return strings.HasPrefix(word, "?") && isName(word[1:]) }

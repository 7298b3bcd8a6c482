package pddl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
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

func (n node) equals(other node) bool {
	return n.word == other.word && slices.EqualFunc(n.items, other.items, node.equals)
}

// operands returns the items after the first.
func (n node) operands() []node { return n.items[min(1, len(n.items)):] }

// names reports whether the node is a function without arguments, with or without parentheses.
func (n node) names(function string) bool {
	return n.word == function || len(n.items) == 1 && n.head() == function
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

func (f file) fail(line int, format string, args ...any) {
	source.Abort(&ir.Error{Source: string(f), Line: line, Cause: fmt.Sprintf(format, args...)})
}

func (f file) unsupported(line int, feature string) {
	source.Abort(&ir.Error{Source: string(f), Line: line, Cause: feature + " are not supported", Unsupported: true})
}

func isBlank(r rune) bool {
	const byteOrderMark, endOfFileMark = '\ufeff', '\x1a' // the latter is DOS's
	return unicode.IsSpace(r) || r == byteOrderMark || r == endOfFileMark
}

// endsWord takes a question mark to start the next word, as in (door ?a?b).
func endsWord(r rune) bool { return r == '(' || r == ')' || r == ';' || r == '?' || isBlank(r) }

// parser builds the words and lists of a text, a character at a time.
type parser struct {
	file
	ctx     context.Context
	open    []node // the lists that are not yet closed, below one for the whole text
	line    int
	word    []byte
	comment bool
}

// parse returns the words, in lower case, and the lists of a text. It keeps none
// of the text, and so stops as soon as its reader does.
func (f file) parse(ctx context.Context, text io.RuneReader) []node {
	p := &parser{file: f, ctx: ctx, open: []node{{}}, line: 1}
	for r, _, err := text.ReadRune(); !errors.Is(err, io.EOF); r, _, err = text.ReadRune() {
		source.Check(err)
		p.take(r)
	}
	p.endWord()
	if unclosed := p.open[len(p.open)-1]; len(p.open) > 1 {
		f.fail(unclosed.line, "%v is never closed", unclosed)
	}
	source.StopIfDone(ctx)
	return p.open[0].items
}

func (p *parser) take(r rune) {
	if endsWord(r) {
		p.endWord()
	}
	depth := len(p.open) - 1
	switch {
	case r == '\n':
		p.line, p.comment = p.line+1, false
	case p.comment || isBlank(r):
	case r == ';':
		p.comment = true
	case r == '(' && depth == maxDepth:
		p.fail(p.line, "parentheses are nested more than %d deep", maxDepth)
	case r == '(':
		p.open = append(p.open, node{line: p.line})
	case r == ')' && depth == 0:
		p.fail(p.line, "this ) closes nothing")
	case r == ')':
		list := p.open[depth]
		p.open = p.open[:depth]
		p.add(list)
	default:
		p.word = utf8.AppendRune(p.word, unicode.ToLower(r))
	}
}

func (p *parser) endWord() {
	if len(p.word) > 0 {
		p.add(node{word: string(p.word), line: p.line})
		p.word = p.word[:0]
	}
}

func (p *parser) add(n node) {
	list := &p.open[len(p.open)-1]
	if len(list.items) == cap(list.items) && len(list.items) > longList {
		list.items = p.withRoom(list.items)
	}
	list.items = append(list.items, n)
}

// longList is how many items are copied between looks at the context.
const longList = 1 << 14

// withRoom copies a long list piece by piece, since one copy of it all could pass a
// limit on time or memory unseen.
func (p *parser) withRoom(items []node) []node {
	larger := make([]node, 0, len(items)+len(items)/2)
	for piece := range slices.Chunk(items, longList) {
		source.StopIfDone(p.ctx)
		larger = append(larger, piece...)
	}
	return larger
}

// definition reads (define (KIND NAME) SECTIONS...), the whole of a file.
func (f file) definition(ctx context.Context, r io.Reader, kind string) (name string, sections []node) {
	text, err := source.OpenText(ctx, r, string(f))
	source.Check(err)
	nodes := f.parse(ctx, bufio.NewReader(text))
	if len(nodes) > 0 && nodes[0].head() == "in-package" { // the files of 1998 were Lisp
		nodes = nodes[1:]
	}
	if len(nodes) == 0 {
		f.fail(0, "there is no (define (%s NAME) ...)", kind)
	}
	define := nodes[0]
	if define.head() != "define" || len(define.items) < 2 {
		f.fail(define.line, "expected (define (%s NAME) ...), but found %v", kind, define)
	}
	title := define.items[1]
	if title.head() != kind && (title.head() == "domain" || title.head() == "problem") {
		f.fail(title.line, "this is a %s, not a %s; the domain comes first", title.head(), kind)
	}
	if title.head() != kind || len(title.items) != 2 || title.items[1].isList() {
		f.fail(title.line, "expected (%s NAME), but found %v", kind, title)
	}
	if len(nodes) > 1 {
		f.fail(nodes[1].line, "%v stands after the end of the %s; is there a ) too many before it?", nodes[1], kind)
	}
	return title.items[1].word, define.items[2:]
}

var decimal = regexp.MustCompile(`^[-+]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})([eE][-+]?\d{1,2})?$`)

// parseNumber returns the exact value of a decimal number, or nil.
func parseNumber(word string) *big.Rat {
	if !decimal.MatchString(word) {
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

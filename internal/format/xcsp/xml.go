package xcsp

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// scanner streams the elements of an XML document. It reads no DTD and no
// entity but the five predefined ones.
//
// It stands in for encoding/xml, whose RawToken takes 3.5 to 5.5 times the CPU
// time on files of many small elements, and 17 times on long tables (BenchmarkScanning).
type scanner struct {
	place
	in        io.Reader
	ctx       context.Context
	buffer    []byte
	rest      []byte // the unread end of buffer
	ended     bool
	bytesRead int64
	depth     int
	names     map[string]string // so that a name is allocated once
	pool      []*node           // the first inUse are live
	inUse     int
}

func newScanner(ctx context.Context, in io.Reader, at place) *scanner {
	return &scanner{place: at, in: in, ctx: ctx, buffer: make([]byte, 64<<10), names: map[string]string{}}
}

// fill reads more input after s.rest, and reports whether there was any.
func (s *scanner) fill() bool {
	if s.ended {
		return false
	}
	if len(s.rest) > len(s.buffer)/2 {
		if len(s.rest) > maxTagBytes {
			s.fail("a tag is longer than the limit of %d MiB", maxTagBytes>>20)
		}
		s.buffer = make([]byte, 2*len(s.buffer))
	}
	kept := copy(s.buffer, s.rest)
	n, err := io.ReadAtLeast(s.in, s.buffer[kept:], 1)
	s.rest, s.bytesRead = s.buffer[:kept+n], s.bytesRead+int64(n)
	if s.ended = errors.Is(err, io.EOF); err != nil && !s.ended {
		source.Abort(located(err, s.line))
	}
	return n > 0
}

func (s *scanner) take(n int) []byte {
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	s.line += bytes.Count(taken, []byte{'\n'})
	return taken
}

// accept consumes the prefix if it comes next.
func (s *scanner) accept(prefix string) bool {
	for len(s.rest) < len(prefix) && s.fill() {
	}
	if len(s.rest) < len(prefix) || string(s.rest[:len(prefix)]) != prefix {
		return false
	}
	s.rest = s.rest[len(prefix):]
	return true
}

// keep adds to the text of n. Without a node, only white space may stand there.
func (s *scanner) keep(n *node, length int) {
	if n == nil {
		blank := 0
		for blank < length && isSpace(s.rest[blank]) {
			blank++
		}
		if s.take(blank); blank < length {
			s.fail("stray text %s between elements", quote(trim(s.rest[:length-blank])))
		}
		return
	}
	if size := len(n.text) + length; size > cap(n.text) {
		if size > maxTextBytes {
			s.fail("the text of <%s> is longer than the limit of %d MiB", n.name, maxTextBytes>>20)
		}
		room := min(2*size, maxTextBytes)
		needMemory(s.ctx, room)
		n.text = slices.Grow(n.text, room-len(n.text))
	}
	n.text = append(n.text, s.take(length)...)
}

// characters reads up to the next '<', and reports whether there is one.
func (s *scanner) characters(into *node) bool {
	start := 0
	if into != nil {
		start = len(into.text)
	}
	end := bytes.IndexByte(s.rest, '<')
	for ; end < 0; end = bytes.IndexByte(s.rest, '<') {
		if s.keep(into, len(s.rest)); !s.fill() {
			return false
		}
	}
	if s.keep(into, end); into != nil {
		into.text = into.text[:start+len(s.unescape(into.text[start:]))]
		mendSpaces(into.text[start:])
	}
	return true
}

// mendSpaces overwrites the no-break spaces that text copied from a web page has.
func mendSpaces(text []byte) {
	noBreak := []byte("\u00a0")
	for at := bytes.Index(text, noBreak); at >= 0; at = bytes.Index(text, noBreak) {
		text = text[at+copy(text[at:], "  "):]
	}
}

// through passes everything before the terminator to use, and consumes both.
func (s *scanner) through(terminator, what string, use func(length int)) {
	opened := s.line
	for {
		if end := bytes.Index(s.rest, []byte(terminator)); end >= 0 {
			use(end)
			s.take(len(terminator))
			return
		}
		if use(max(len(s.rest)-len(terminator), 0)); !s.fill() {
			s.fail("the file ends inside the %s opened on line %d", what, opened)
		}
	}
}

// next returns the start of the next child of parent, or nil at the parent's
// end; a nil parent is the document. Text on the way goes to into. The caller
// reads the child to its end, with load or next, before it asks for another.
func (s *scanner) next(parent, into *node) *node {
	if parent != nil && parent.empty {
		return nil
	}
	discard := func(length int) { s.take(length) }
	for s.characters(into) {
		for len(s.rest) < 2 && s.fill() {
		}
		switch {
		case len(s.rest) < 2 || s.rest[1] != '!' && s.rest[1] != '?' && s.rest[1] != '/':
			return s.startTag()
		case s.rest[1] == '/':
			s.endTag(parent)
			return nil
		case s.accept("<!--"):
			s.through("-->", "comment", discard)
		case s.accept("<?"):
			s.through("?>", "declaration", discard)
		case s.accept("<![CDATA["):
			s.through("]]>", "CDATA section", func(length int) { s.keep(into, length) })
		default:
			s.doctype()
		}
	}
	if parent != nil {
		s.fail("the file ends inside the <%s> opened on line %d", parent.name, parent.line)
	}
	return nil
}

// load reads the text and the descendants of an element that has just started.
func (s *scanner) load(n *node) *node {
	for c := s.next(n, n); c != nil; c = s.next(n, n) {
		if n.children = append(n.children, s.load(c)); s.inUse > maxLiveElements {
			s.fail("<%s> holds more than the limit of %d elements", n.name, maxLiveElements)
		}
	}
	return n
}

// each calls visit on the start of every child. A child and its descendants
// are recycled when visit returns.
func (s *scanner) each(parent *node, visit func(*node)) {
	mark := s.inUse
	for c := s.next(parent, nil); c != nil; c = s.next(parent, nil) {
		visit(c)
		s.inUse = mark
	}
}

func (s *scanner) newNode() *node {
	if s.inUse == len(s.pool) {
		s.pool = append(s.pool, &node{})
	}
	n := s.pool[s.inUse]
	s.inUse++
	*n = node{line: s.line, attrs: n.attrs[:0], text: n.text[:0], children: n.children[:0]}
	return n
}

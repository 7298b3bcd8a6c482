package fzn

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// startJSON takes the tokens from a JSON text that starts on the given line. The
// decoder checks its syntax, and passes over its commas and colons.
func (l *lexer) startJSON(text io.Reader, line int) {
	// A repeated key is refused by the reader, which can name what it belongs to.
	l.json, l.line = jsontext.NewDecoder(text, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)), line
	l.next()
}

func (l *lexer) nextJSON() {
	l.token = tokenEnd
	switch kind := l.peekJSON(); kind {
	case '{', '}', '[', ']':
		_, err := l.json.ReadToken()
		l.token = token(kind)
		l.checkJSON(err)
	case '"':
		l.takeString(l.readJSON())
	default:
		l.buffer, l.at = l.readJSON(), 0
		if l.buffer != nil {
			l.scan(l.buffer[0])
		}
	}
}

// peekJSON returns the kind of the next token, and moves to its line.
func (l *lexer) peekJSON() jsontext.Kind {
	if l.err != nil {
		return 0
	}
	kind := l.json.PeekKind()
	for _, c := range l.json.UnreadBuffer() {
		if c == '\n' {
			l.line++
		} else if c > ' ' && c != ',' && c != ':' {
			l.tokenLine = l.line
			break
		}
	}
	return kind
}

// readJSON returns the whole of the value that was peeked at, or nil at the end or a fault.
func (l *lexer) readJSON() []byte {
	if l.err != nil {
		return nil
	}
	text, err := l.json.ReadValue()
	l.taken = max(l.taken, l.json.InputOffset())
	l.checkJSON(err)
	return text
}

func (l *lexer) checkJSON(err error) {
	if err == nil {
		return
	}
	fault, isSyntax := errors.AsType[*jsontext.SyntacticError](err)
	if !isSyntax {
		l.endInput(err)
		return
	}
	unread := l.json.UnreadBuffer()
	passed := unread[:max(0, min(int(fault.ByteOffset-l.json.InputOffset()), len(unread)))]
	l.failAt(l.line+bytes.Count(bytes.TrimLeft(passed, " \t\r\n,:"), []byte{'\n'}), "this is not valid JSON: %v", fault.Err)
}

func (l *lexer) takeString(quoted []byte) {
	if l.err != nil {
		return
	}
	text := quoted[1 : len(quoted)-1]
	if bytes.IndexByte(text, '\\') >= 0 {
		text, _ = jsontext.AppendUnquote(nil, quoted) // the decoder has checked the escapes
	}
	// No long string means more than a label.
	l.token, l.text = tokenString, printable(text[:min(len(text), maxTokenBytes+1)])
	l.inDomain = string(l.text) == "domain" // until the next key
}

// jsonName parses a string that names something.
func (l *lexer) jsonName() string {
	name := string(l.text)
	if l.token == tokenString && len(name) > maxTokenBytes {
		l.fail("a name is longer than the limit of %d bytes", maxTokenBytes)
	}
	l.expect(tokenString)
	return name
}

// jsonList calls item for each member of an array.
func (l *lexer) jsonList(item func()) {
	l.expect('[')
	l.list(']', item)
}

// objectKind is what one kind of JSON object may hold.
type objectKind struct {
	name     string
	keys     []string
	required int // the first so many keys
}

// jsonKeys calls field for each key of an object, while that is the token.
func (l *lexer) jsonKeys(kind objectKind, field func(key string)) {
	line, seen := l.tokenLine, 0
	l.expect('{')
	l.list('}', func() {
		at := slices.IndexFunc(kind.keys, func(key string) bool { return key == string(l.text) })
		switch {
		case l.token != tokenString:
			l.expected("a key in quotes")
		case at < 0:
			l.fail("%s has no key %.60q; its keys are %s", kind.name, l.text, strings.Join(kind.keys, ", "))
		case seen&(1<<at) != 0:
			l.fail("%s has the key %q twice", kind.name, l.text)
		default:
			seen |= 1 << at
			field(kind.keys[at])
		}
	})
	for at, key := range kind.keys[:kind.required] {
		if seen&(1<<at) == 0 {
			l.failAt(line, "%s lacks the key %q", kind.name, key)
		}
	}
}

// jsonObject calls field for each key of an object, at its value.
func (l *lexer) jsonObject(kind objectKind, field func(key string)) {
	l.jsonKeys(kind, func(key string) {
		l.next()
		field(key)
	})
}

func (r *reader) skipJSONValue() {
	switch {
	case r.token == '[', r.token == '{':
		r.skipBrackets()
	case r.token == tokenString, r.token == tokenInt, r.token == tokenFloat, r.isWord("true"), r.isWord("false"):
		r.next()
	default:
		r.expected("a value")
	}
}

// section is the text of a value, and the line on which it starts.
type section struct {
	text []byte
	line int
}

// holdValue passes the present key and its value, and returns that.
func (l *lexer) holdValue() section {
	l.peekJSON()
	held := section{bytes.Clone(l.readJSON()), l.line}
	l.line += bytes.Count(held.text, []byte{'\n'})
	l.next()
	return held
}

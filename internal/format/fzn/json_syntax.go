package fzn

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// scanJSONString keeps only the start of a long string: none means more than a label.
func (l *lexer) scanJSONString() {
	rest := l.buffer[l.at+1:]
	if end := bytes.IndexAny(rest, "\"\\\r\n"); end >= 0 && rest[end] == '"' {
		l.token, l.text = tokenString, printable(rest[:end])
		l.at += end + 2
		return
	}
	quoted, escaped := []byte{'"'}, false
	for l.at++; l.fill() && l.buffer[l.at] != '\n' && l.buffer[l.at] != '\r'; l.at++ {
		c := l.buffer[l.at]
		if c == '"' && !escaped {
			l.at++
			l.unescape(quoted)
			return
		}
		escaped = c == '\\' && !escaped
		if len(quoted) <= maxTokenBytes+1 {
			quoted = append(quoted, c)
		}
	}
	l.fail("the string has no closing quote")
}

// unescape makes a string the token, given all of it but its closing quote.
func (l *lexer) unescape(quoted []byte) {
	l.token = tokenString
	if len(quoted[1:]) > maxTokenBytes {
		l.text = printable(quoted[1:])
		return // it may have been cut within an escape
	}
	var text string
	if err := json.Unmarshal(append(quoted, '"'), &text); err != nil {
		l.fail("%v", err)
	}
	l.text = printable([]byte(text))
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

// jsonKeys calls field for each key of an object, at the colon that follows it.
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
			l.next()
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
		l.expect(':')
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

// place is where a token starts, in an input that is held whole.
type place struct {
	at, line int
}

// holdRest reads all of the input into the buffer, and returns the place of the next token.
func (l *lexer) holdRest() place {
	for l.input != nil {
		l.buffer = slices.Grow(l.buffer, maxTokenBytes)
		l.readMore()
	}
	return place{l.at, l.line}
}

func (l *lexer) returnTo(p place) {
	if l.err == nil {
		l.at, l.line = p.at, p.line
		l.next()
	}
}

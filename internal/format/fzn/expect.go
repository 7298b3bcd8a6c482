package fzn

import "strconv"

func (l *lexer) expected(what string) {
	switch l.token {
	case tokenName, tokenInt, tokenFloat:
		l.fail("expected %s, found %q", what, l.text)
	default:
		l.fail("expected %s, found %s", what, l.token)
	}
}

func (l *lexer) accept(t token) bool {
	if l.token != t {
		return false
	}
	l.next()
	return true
}

func (l *lexer) expect(t token) {
	if !l.accept(t) {
		l.expected(t.String())
	}
}

func (l *lexer) isWord(word string) bool { return l.token == tokenName && string(l.text) == word }

func (l *lexer) acceptWord(word string) bool { return l.isWord(word) && l.accept(tokenName) }

func (l *lexer) expectWord(word string) {
	if !l.acceptWord(word) {
		l.expected(strconv.Quote(word))
	}
}

func (l *lexer) name() string {
	name := string(l.text)
	l.expect(tokenName)
	return name
}

func (l *lexer) integer() int64 {
	n := l.number
	l.expect(tokenInt)
	return n
}

// list calls item for each member of a list, and consumes the closing mark.
func (l *lexer) list(closing token, item func()) {
	for l.token != closing {
		item()
		if l.err != nil || l.json == nil && !l.accept(',') {
			break
		}
	}
	if !l.accept(closing) {
		l.expected(`"," or ` + closing.String())
	}
}

package cpsat

import (
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// deepest limits the nesting of a message that is skipped. The schema limits the others.
const deepest = 8

// textDecoder reads protobuf's text format.
type textDecoder struct {
	lexer
	fields int

	name   string // of the current field
	number int    // the last that it was compared with
	seen   uint64 // by number, the fields of this message that may not be repeated
}

func (d *textDecoder) unknown() {
	d.fail("no field here is named %s in the models of OR-Tools 9.2 to 9.15", quoted(d.name))
}

func (d *textDecoder) is(number int, name string) bool {
	d.number = number
	return d.name == name
}

func (d *textDecoder) nested() bool {
	ahead := d.lexer
	ahead.accept('[')
	return ahead.peek() == '{' || ahead.peek() == '<'
}

// once refuses a second value for a field that is not a list.
func (d *textDecoder) once() {
	if d.seen&(1<<d.number) != 0 {
		d.fail("%s is given twice", d.name)
	}
	d.seen |= 1 << d.number
}

// each reads one value, or a list of them in brackets.
func (d *textDecoder) each(read func()) {
	if !d.accept('[') {
		read()
		return
	}
	for !d.accept(']') {
		read()
		if d.peek() != ']' {
			d.expect(',')
		}
	}
}

func (d *textDecoder) parseInteger() int64 {
	word := d.word()
	value, err := strconv.ParseInt(word, 0, 64)
	if err != nil {
		d.fail("%s needs an integer of 64 bits, not %s", d.name, quoted(word))
	}
	return value
}

func (d *textDecoder) parseFloat() float64 {
	word := d.word()
	value, err := strconv.ParseFloat(word, 64)
	if err != nil {
		value, err = strconv.ParseFloat(strings.TrimRight(word, "fF"), 64)
	}
	if err != nil {
		d.fail("%s needs a number, not %s", d.name, quoted(word))
	}
	return value
}

func (d *textDecoder) integer() int64 {
	d.once()
	return d.parseInteger()
}

func (d *textDecoder) float() float64 {
	d.once()
	return d.parseFloat()
}

func (d *textDecoder) integers(list []int64) []int64 {
	d.each(func() { list = append(list, d.parseInteger()) })
	return list
}

func (d *textDecoder) floats(list []float64) []float64 {
	d.each(func() { list = append(list, d.parseFloat()) })
	return list
}

func (d *textDecoder) boolean() bool {
	d.once()
	word := d.word()
	value, err := strconv.ParseBool(word)
	if err != nil {
		d.fail("%s needs true or false, not %s", d.name, quoted(word))
	}
	return value
}

func (d *textDecoder) text() string {
	d.once()
	return d.literal()
}

func (d *textDecoder) enum(names []string) int64 {
	if c := d.peek(); c >= '0' && c <= '9' {
		return d.integer()
	}
	d.once()
	word := d.word()
	if !slices.Contains(names, word) {
		d.fail("%s is %s, but must be one of %s", d.name, quoted(word), strings.Join(names, ", "))
	}
	return int64(slices.Index(names, word))
}

func (d *textDecoder) message(into message) {
	d.once()
	d.braces(into)
}

func (d *textDecoder) items(next func() message) { d.each(func() { d.braces(next()) }) }

func (d *textDecoder) skip() { skipped{}.field(d) }

// skipped is a message whose fields are all left out.
type skipped struct{ depth int }

func (s skipped) field(from decoder) {
	d := from.(*textDecoder)
	d.each(func() {
		switch c := d.peek(); {
		case c == '"' || c == '\'':
			d.literal()
		case c != '{' && c != '<':
			d.word()
		case s.depth == deepest:
			d.fail("messages are nested more than %d deep", deepest)
		default:
			d.braces(skipped{s.depth + 1})
		}
	})
}

func (d *textDecoder) braces(into message) {
	closing := byte('>')
	if !d.accept('<') {
		d.expect('{')
		closing = '}'
	}
	if p, has := into.(interface{ startAt(line int) }); has {
		p.startAt(d.line)
	}
	seen, opened := d.seen, d.line
	d.seen = 0
	for !d.accept(closing) {
		if d.atEnd() {
			d.fail("the text ends within the message that starts at line %d", opened)
		}
		d.readField(into)
	}
	d.seen = seen
}

func (d *textDecoder) readField(into message) {
	if d.fields++; d.fields%pollEvery == 0 {
		source.StopIfDone(d.ctx)
	}
	d.name = d.word()
	d.accept(':')
	into.field(d)
	if !d.accept(',') {
		d.accept(';')
	}
}

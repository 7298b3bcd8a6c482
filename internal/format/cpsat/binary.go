package cpsat

import (
	"context"
	"fmt"
	"math"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// pollEvery is how many fields or items are read between two looks at the context.
const pollEvery = 1 << 10

// binaryDecoder reads protobuf's wire format.
type binaryDecoder struct {
	ctx     context.Context
	source  string
	data    []byte
	at, end int // what is left of the innermost message
	fields  int

	start  int // of the current field
	number protowire.Number
	wire   protowire.Type
	name   string // the last that it was compared with
}

func (d *binaryDecoder) fail(format string, args ...any) {
	source.Abort(&ir.Error{Source: d.source, Cause: fmt.Sprintf("byte %d: ", d.start) + fmt.Sprintf(format, args...)})
}

func (d *binaryDecoder) unknown() {
	d.fail("field %d is not in the models of OR-Tools 9.2 to 9.15; is this a CpModelProto of one of those?", d.number)
}

func (d *binaryDecoder) rest() []byte { return d.data[d.at:d.end] }

// advance takes the length that protowire gives, which is negative for a fault.
func (d *binaryDecoder) advance(length int) {
	if length < 0 {
		d.fail("the model is corrupt or cut short")
	}
	d.at += length
}

func (d *binaryDecoder) expect(wire protowire.Type) {
	if d.wire != wire {
		d.fail("%s has not the type that it has in OR-Tools 9.2 to 9.15; is this a CpModelProto of one of those?", d.name)
	}
}

func (d *binaryDecoder) is(number int, name string) bool {
	d.name = name
	return int(d.number) == number
}

func (d *binaryDecoder) nested() bool { return d.wire == protowire.BytesType }

func (d *binaryDecoder) bytes() []byte {
	d.expect(protowire.BytesType)
	value, length := protowire.ConsumeBytes(d.rest())
	d.advance(length)
	return value
}

// enter narrows what is left to the field's bytes, and returns the end to go back to.
func (d *binaryDecoder) enter() (outer int) {
	length := len(d.bytes())
	outer, d.end = d.end, d.at
	d.at -= length
	return outer
}

func (d *binaryDecoder) varint() int64 {
	value, length := protowire.ConsumeVarint(d.rest())
	d.advance(length)
	return int64(value)
}

func (d *binaryDecoder) double() float64 {
	value, length := protowire.ConsumeFixed64(d.rest())
	d.advance(length)
	return math.Float64frombits(value)
}

func (d *binaryDecoder) integer() int64 {
	d.expect(protowire.VarintType)
	return d.varint()
}

func (d *binaryDecoder) float() float64 {
	d.expect(protowire.Fixed64Type)
	return d.double()
}

func (d *binaryDecoder) integers(list []int64) []int64 {
	if !d.nested() {
		return append(list, d.integer())
	}
	outer, count := d.enter(), 0
	for _, b := range d.rest() {
		count += int(^b >> 7) // the last byte of a number
	}
	list = slices.Grow(list, count)
	for d.at < d.end {
		list = append(list, d.varint())
	}
	d.end = outer
	return list
}

func (d *binaryDecoder) floats(list []float64) []float64 {
	if !d.nested() {
		return append(list, d.float())
	}
	outer := d.enter()
	for d.at < d.end {
		list = append(list, d.double())
	}
	d.end = outer
	return list
}

func (d *binaryDecoder) boolean() bool             { return d.integer() != 0 }
func (d *binaryDecoder) text() string              { return string(d.bytes()) }
func (d *binaryDecoder) enum([]string) int64       { return d.integer() }
func (d *binaryDecoder) items(next func() message) { d.message(next()) }
func (d *binaryDecoder) skip()                     { d.advance(protowire.ConsumeFieldValue(d.number, d.wire, d.rest())) }

func (d *binaryDecoder) message(into message) {
	outer := d.enter()
	d.readFields(into)
	d.end = outer
}

func (d *binaryDecoder) readFields(into message) {
	for d.at < d.end {
		if d.fields++; d.fields%pollEvery == 0 {
			source.StopIfDone(d.ctx)
		}
		var length int
		d.start = d.at
		d.number, d.wire, length = protowire.ConsumeTag(d.rest())
		d.advance(length)
		into.field(d)
	}
}

// Package codec turns a problem into bytes and back. Expressions, tuples and
// automata that were shared stay shared.
//
// The encoding lists the fields that layout.go names, so stored problems stay
// readable when package ir grows.
package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// A pointer is one of these marks or, from firstShared on, the number of an
// earlier value. Values are numbered as they end, which rules out cycles.
const (
	nilPointer = iota
	newPointer
	firstShared
)

type encoder struct {
	data    []byte
	bodies  []reflect.Type
	layouts layouts
	numbers map[address]uint64
	err     error
}

type address struct {
	of reflect.Type
	at uintptr
}

// Encode returns the same bytes for equal problems that share alike.
func Encode(p *ir.Problem) ([]byte, error) {
	e := &encoder{data: []byte(header), bodies: bodyTypes(), layouts: layouts{}, numbers: map[address]uint64{}}
	e.value(reflect.ValueOf(p).Elem())
	return e.data, e.err
}

func (e *encoder) unsigned(n uint64) { e.data = binary.AppendUvarint(e.data, n) }

func (e *encoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		if e.unsigned(0); v.Bool() {
			e.data[len(e.data)-1] = 1
		}
	case reflect.Int, reflect.Int32, reflect.Int64:
		e.data = binary.AppendVarint(e.data, v.Int())
	case reflect.Uint8:
		e.unsigned(v.Uint())
	case reflect.Float64:
		e.unsigned(math.Float64bits(v.Float()))
	case reflect.String:
		e.unsigned(uint64(v.Len()))
		e.data = append(e.data, v.String()...)
	case reflect.Slice:
		e.unsigned(uint64(v.Len()))
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case reflect.Struct:
		e.fields(v)
	case reflect.Pointer:
		e.pointer(v)
	case reflect.Interface:
		if v.IsNil() || !slices.Contains(e.bodies, v.Elem().Type()) {
			e.err = fmt.Errorf("a constraint of type %T cannot be sent", v.Interface())
			return
		}
		e.unsigned(uint64(slices.Index(e.bodies, v.Elem().Type())))
		e.value(v.Elem())
	case reflect.Func:
		if !v.IsNil() {
			e.err = errors.New("a custom constraint cannot be sent, nor routes so large that they keep their functions: both are code")
		}
	default:
		e.err = fmt.Errorf("a value of type %s cannot be sent", v.Type())
	}
}

func (e *encoder) fields(v reflect.Value) {
	l := e.layouts.of(v.Type())
	for _, i := range l.stored {
		e.value(v.Field(i))
	}
	for _, i := range l.unstored {
		if !v.Field(i).IsZero() && e.err == nil {
			e.err = fmt.Errorf("the field %s of %s cannot be sent", v.Type().Field(i).Name, v.Type())
		}
	}
}

func (e *encoder) pointer(v reflect.Value) {
	key := address{v.Type(), v.Pointer()}
	if v.IsNil() {
		e.unsigned(nilPointer)
	} else if number, shared := e.numbers[key]; shared {
		e.unsigned(firstShared + number)
	} else {
		e.unsigned(newPointer)
		e.value(v.Elem())
		e.numbers[key] = uint64(len(e.numbers))
	}
}

// AppendValues appends an assignment.
func AppendValues(data []byte, values []int64) []byte {
	for _, v := range values {
		data = binary.AppendVarint(data, v)
	}
	return data
}

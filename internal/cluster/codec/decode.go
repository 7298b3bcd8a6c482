package codec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/regatta-solver/regatta/internal/ir"
)

// maxDepth keeps the recursion well within a goroutine's stack.
const maxDepth = 1 << 19

type decoder struct {
	data    []byte
	bodies  []reflect.Type
	layouts layouts
	shared  []reflect.Value
	// promised is how many more elements may be allocated. Each takes a byte or more.
	promised uint64
	depth    int
	err      error
}

// Decode returns a well-formed problem, or says what is wrong with the data.
func Decode(data []byte) (*ir.Problem, error) {
	body, current := bytes.CutPrefix(data, []byte(header))
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, errors.New("the data is not a stored problem")
	} else if !current {
		return nil, errors.New("the problem was stored in another format; run the same version of Regatta everywhere")
	}
	p, d := &ir.Problem{}, &decoder{data: body, bodies: bodyTypes(), layouts: layouts{}, promised: uint64(len(body))}
	d.value(reflect.ValueOf(p).Elem())
	if d.require(len(d.data) == 0, "bytes follow its end") {
		d.err = verify(p)
	}
	if d.err != nil {
		return nil, fmt.Errorf("the stored problem is damaged: %w", d.err)
	}
	return p, nil
}

// require records the first fault, and reports whether there has been none.
func (d *decoder) require(ok bool, fault string) bool {
	if !ok && d.err == nil {
		d.err = errors.New(fault)
	}
	return d.err == nil
}

func (d *decoder) unsigned(most uint64) uint64 {
	n, size := binary.Uvarint(d.data)
	if !d.require(size > 0, "it is cut short") || !d.require(n <= most, "a number is out of range") {
		return 0
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) signed() int64 {
	n := d.unsigned(math.MaxUint64)
	return int64(n>>1) ^ -int64(n&1)
}

func (d *decoder) length() int {
	n := d.unsigned(d.promised)
	if d.promised -= n; !d.require(n <= uint64(len(d.data)), "it is cut short") {
		return 0
	}
	return int(n)
}

func (d *decoder) value(v reflect.Value) {
	if !d.require(d.depth < maxDepth, "it is nested too deeply") {
		return
	}
	d.depth++
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(d.unsigned(1) == 1)
	case reflect.Int, reflect.Int32, reflect.Int64:
		if n := d.signed(); d.require(!v.OverflowInt(n), "a number is out of range") {
			v.SetInt(n)
		}
	case reflect.Uint8:
		v.SetUint(d.unsigned(math.MaxUint8))
	case reflect.Float64:
		v.SetFloat(math.Float64frombits(d.unsigned(math.MaxUint64)))
	case reflect.String:
		n := d.length()
		v.SetString(string(d.data[:n]))
		d.data = d.data[n:]
	case reflect.Slice:
		if n := d.length(); n > 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := 0; i < v.Len() && d.err == nil; i++ {
			d.value(v.Index(i))
		}
	case reflect.Struct:
		for _, i := range d.layouts.of(v.Type()).stored {
			d.value(v.Field(i))
		}
	case reflect.Pointer:
		d.pointer(v)
	case reflect.Interface:
		d.body(v)
	}
	d.depth--
}

func (d *decoder) body(v reflect.Value) {
	body := reflect.New(d.bodies[d.unsigned(uint64(len(d.bodies)-1))]).Elem()
	d.value(body)
	if !d.require(body.Kind() != reflect.Pointer || !body.IsNil(), "a constraint is missing") {
		return
	}
	if old, isRetired := body.Interface().(retired); isRetired {
		body = reflect.ValueOf(old.migrated())
	}
	if d.require(body.IsValid(), "a constraint is malformed") {
		v.Set(body)
	}
}

func (d *decoder) pointer(v reflect.Value) {
	switch mark := d.unsigned(uint64(firstShared + len(d.shared) - 1)); mark {
	case nilPointer:
	case newPointer:
		fresh := reflect.New(v.Type().Elem())
		d.value(fresh.Elem())
		v.Set(fresh)
		d.shared = append(d.shared, fresh)
	default:
		if earlier := d.shared[mark-firstShared]; d.require(earlier.Type() == v.Type(), "a reference has the wrong type") {
			v.Set(earlier)
		}
	}
}

// CutValues takes an assignment of n variables from the front of data.
func CutValues(data []byte, n int) (values []int64, rest []byte, err error) {
	d := decoder{data: data}
	values = make([]int64, n)
	for i := range values {
		values[i] = d.signed()
	}
	return values, d.data, d.err
}

package cpsat_test

import (
	"fmt"
	"math"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// proto is a message in both forms. The tests state the fields' numbers apart from the reader.
type proto struct {
	text   string
	binary []byte
}

func join(fields ...proto) (p proto) {
	var text strings.Builder
	for _, f := range fields {
		text.WriteString(f.text)
		p.binary = append(p.binary, f.binary...)
	}
	p.text = text.String()
	return p
}

func delimited(number int, data []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, protowire.Number(number), protowire.BytesType), data)
}

func nest(number int, name string, fields ...proto) proto {
	p := join(fields...)
	return proto{name + " { " + p.text + "} ", delimited(number, p.binary)}
}

func integer(number int, name string, v int64) proto {
	tag := protowire.AppendTag(nil, protowire.Number(number), protowire.VarintType)
	return proto{fmt.Sprintf("%s: %d ", name, v), protowire.AppendVarint(tag, uint64(v))}
}

func integers(number int, name string, values ...int64) proto {
	var packed []byte
	for _, v := range values {
		packed = protowire.AppendVarint(packed, uint64(v))
	}
	return proto{name + ": " + strings.ReplaceAll(fmt.Sprint(values), " ", ",") + " ", delimited(number, packed)}
}

func float(number int, name string, v float64) proto {
	tag := protowire.AppendTag(nil, protowire.Number(number), protowire.Fixed64Type)
	return proto{fmt.Sprintf("%s: %v ", name, v), protowire.AppendFixed64(tag, math.Float64bits(v))}
}

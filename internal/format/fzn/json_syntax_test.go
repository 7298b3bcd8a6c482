package fzn

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/go-json-experiment/json/jsontext"
)

// largeJSON returns about 8 MB of each shape that large files have.
func largeJSON() map[string][]byte {
	repeated := func(count int, before, item, after string) []byte {
		text := []byte(before)
		for i := range count {
			text = append(fmt.Appendf(text, item, i, i%97), ',')
		}
		return append(text[:len(text)-1], after...)
	}
	return map[string][]byte{
		"variables":   repeated(80_000, "{", "\n    \"X_INTRODUCED_%d_\": { \"type\" : \"int\", \"domain\" : [[0, %d]], \"introduced\" : true }", "}"),
		"constraints": repeated(80_000, "[", "\n    { \"id\" : \"int_lin_le\", \"args\" : [\"X_INTRODUCED_%[2]d_\", [\"X_INTRODUCED_%[1]d_\", \"x\"], -%[2]d]}", "]"),
		"table":       repeated(700_000, "[", " %d, %d", "]"),
	}
}

// BenchmarkScanningJSON sets the lexer, which converts numbers and counts lines, beside
// the decoder under it and the standard library's.
func BenchmarkScanningJSON(b *testing.B) {
	for shape, text := range largeJSON() {
		run := func(name string, scan func() error) {
			b.Run(shape+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if err := scan(); err != nil && !errors.Is(err, io.EOF) {
						b.Fatal(err)
					}
				}
			})
		}
		run("lexer", func() error {
			l := lexer{ctx: b.Context()}
			for l.startJSON(bytes.NewReader(text), 1); l.token != tokenEnd; l.next() {
			}
			return l.err
		})
		run("jsontext", func() (err error) {
			for d := jsontext.NewDecoder(bytes.NewReader(text), jsontext.AllowDuplicateNames(true)); err == nil; {
				_, err = d.ReadToken()
			}
			return err
		})
		run("standard", func() (err error) {
			for d := json.NewDecoder(bytes.NewReader(text)); err == nil; {
				_, err = d.Token()
			}
			return err
		})
	}
}

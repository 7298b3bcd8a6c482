package xcsp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

// largeFiles returns about 8 MB of each shape that large instances have.
func largeFiles() map[string][]byte {
	repeated := func(count int, before, item, after string) []byte {
		text := []byte("<instance>\n" + before)
		for i := range count {
			text = fmt.Appendf(text, item, i, i%97, i%13)
		}
		return append(text, after+"</instance>\n"...)
	}
	return map[string][]byte{
		"tuples":    repeated(600_000, "<supports>", "(%d,%d,%d)", "</supports>"),
		"group":     repeated(200_000, "<group>\n", "      <args> x[%d] y[%d] %d </args>\n", "</group>"),
		"variables": repeated(200_000, "", "    <var id=\"x%d\"> %d..1%d </var>\n", ""),
		"sums": repeated(60_000, "", "    <sum>\n      <list> x[%d] y[%d] z </list>\n      <coeffs> 1 2 3 </coeffs>\n"+
			strings.Repeat(" ", 6)+"<condition> (le,%d) </condition>\n    </sum>\n", ""),
	}
}

// BenchmarkScanning sets the scanner against the standard library's, which here keeps nothing.
func BenchmarkScanning(b *testing.B) {
	for shape, text := range largeFiles() {
		b.Run(shape+"/own", func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				s := newScanner(b.Context(), bytes.NewReader(text), place{})
				var visit func(n *node)
				visit = func(n *node) {
					if n.name == "instance" || n.name == "group" {
						s.each(n, visit)
					} else {
						s.load(n)
					}
				}
				s.each(nil, visit)
			}
		})
		b.Run(shape+"/library", func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				d := xml.NewDecoder(bytes.NewReader(text))
				var err error
				for err == nil {
					_, err = d.RawToken()
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}

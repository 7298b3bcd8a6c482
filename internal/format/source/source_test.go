package source

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/regatta-solver/regatta/internal/ir"
)

const sample = `<?xml version="1.0" encoding="ISO-8859-1"?><instance format="XCSP3" note="café"/>`

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func packed(kind string, text []byte) []byte {
	var out bytes.Buffer
	var w io.WriteCloser
	switch kind {
	case "gzip":
		w = gzip.NewWriter(&out)
	case "xz":
		w = must(xz.WriterConfig{DictCap: 4096}.NewWriter(&out))
	case "lzma":
		w = must(lzma.WriterConfig{DictCap: 4096}.NewWriter(&out))
	default:
		return text
	}
	must(0, errors.Join(second(w.Write(text)), w.Close()))
	return out.Bytes()
}

func second(_ int, err error) error { return err }

func readAll(ctx context.Context, data []byte, name string) (string, Format, error) {
	in, err := Open(ctx, iotest.HalfReader(bytes.NewReader(data)), name)
	if err != nil {
		return "", Unknown, err
	}
	text, err := io.ReadAll(in)
	return string(text), in.Format, err
}

func requireFault(t *testing.T, err error, cause string) {
	t.Helper()
	if fault := (*ir.Error)(nil); !errors.As(err, &fault) || !strings.Contains(fault.Cause, cause) {
		t.Errorf("got %v, want an *ir.Error with %q", err, cause)
	}
}

func TestEveryEncodingInEveryArchive(t *testing.T) {
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, kind := range []string{"plain", "gzip", "xz", "lzma"} {
			text, format, err := readAll(t.Context(), packed(kind, must(saved.NewEncoder().Bytes([]byte(sample)))), "no extension")
			if text != sample || format != XCSP3 || err != nil {
				t.Errorf("%v in %s: got %q, %v, %v", saved, kind, text, format, err)
			}
		}
	}
}

func TestOtherWideEncodingsAreNamed(t *testing.T) {
	for _, saved := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		_, _, err := readAll(t.Context(), must(saved.NewEncoder().Bytes([]byte(sample))), "f")
		requireFault(t, err, "save the file as UTF-8")
	}
}

func TestCutArchivesAreRefused(t *testing.T) {
	for _, kind := range []string{"gzip", "xz", "lzma"} {
		whole := packed(kind, []byte(sample))
		for length := 20; length < len(whole); length++ {
			_, _, err := readAll(t.Context(), whole[:length], "f")
			requireFault(t, err, kind+" archive is corrupt")
		}
	}
}

func TestFormats(t *testing.T) {
	for _, text := range []string{"var 1..3: x;\nsolve satisfy;", "% import x\n/* include \"a\" */ predicate p(int: a);", "int: n = 3;\nconstraint int_le(1,n);"} {
		if _, format, err := readAll(t.Context(), []byte(text), "f"); format != FlatZinc {
			t.Errorf("%q: got %v, %v", text, format, err)
		}
	}
	for _, c := range [][3]string{
		{"f", " \n", "is empty"},
		{"f.MZN", "var 1..3: x;", "MiniZinc source"},
		{"f", "include \"globals.mzn\";", "MiniZinc source"},
		{"f", "var 1..3: x; constraint x > 1;", "MiniZinc source"},
		{"f", "# model\nfrom pycsp3 import *", "Python program"},
		{"f.py", "x = 1", "Python program"},
		{"f.xml", "<instance>\n<presentation format=\"XCSP 2.1\"/>", "XCSP 2.1"},
		{"f", "p cnf 1 1", "not XCSP3, FlatZinc or a CP-SAT model"},
		{"f", "PK\x03\x04....", "unpack it"},
		{"f", "\x5d\x00\x00\x00\x80" + strings.Repeat("\xff", 8) + "\x00\x00", "dictionary is larger"},
		{"f", "\xfd7zXZ\x00\x00\x00\x00\x00\x00\x00\x02\x00\x21\x01\x28\x00", "dictionary is larger"},
	} {
		_, _, err := readAll(t.Context(), []byte(c[1]), c[0])
		requireFault(t, err, c[2])
	}
}

// endless pretends to fill every buffer.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestSizeLimit(t *testing.T) {
	in := must(Open(context.Background(), io.MultiReader(strings.NewReader(sample[43:]), endless{}), "f"))
	n, err := io.Copy(io.Discard, in)
	if requireFault(t, err, "longer than the limit"); n > MaxBytes {
		t.Errorf("%d bytes were let through", n)
	}
}

func TestABombIsRefusedEarly(t *testing.T) {
	// A gzip file may have many members.
	bomb := append(packed("gzip", []byte(sample[43:])), bytes.Repeat(packed("gzip", make([]byte, 4<<20)), 250)...)
	n, err := io.Copy(io.Discard, must(Open(t.Context(), bytes.NewReader(bomb), "f")))
	if requireFault(t, err, "500 times its size"); n < freeBytes || n > MaxBytes/3 {
		t.Errorf("%d bytes were let through", n)
	}
}

func TestCancelledWhileBlocked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, w := io.Pipe()
	defer w.Close()
	go func() {
		must(w.Write([]byte("<inst")))
		cancel()
	}()
	if _, err := Open(ctx, r, "-"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func FuzzOpen(f *testing.F) {
	for _, kind := range []string{"plain", "gzip", "xz", "lzma"} {
		f.Add(packed(kind, []byte(sample)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, _, err := readAll(t.Context(), data, "f"); err != nil {
			requireFault(t, err, "")
		}
	})
}

func TestALoneCREndsALine(t *testing.T) {
	const text, want = "a\rb\r\nc\r\rd\n\r", "a\nb\r\nc\n\nd\n\n"
	for _, reads := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader} {
		in := must(OpenText(t.Context(), strings.NewReader(text), "text"))
		if got := string(must(io.ReadAll(reads(in)))); got != want {
			t.Errorf("got %q", got)
		}
	}
}

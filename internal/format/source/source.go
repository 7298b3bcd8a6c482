// Package source turns a file, however it was saved, into UTF-8 text, and says
// which language that text is in. Compression and language are found from the
// content, and UTF-16 from its byte-order mark.
package source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/regatta-solver/regatta/internal/ir"
)

// MaxBytes limits the text of one input, after decompression.
const MaxBytes = 1 << 30

// window is how much is read at once, and how far detection looks ahead.
const window = 64 << 10

// Input is the text of one input, whose lines end in LF or CRLF, or else the bytes of
// a binary one. Read fails with the context's error once that is done, and with an
// *ir.Error for a fault in the input.
type Input struct {
	Name   string // for messages
	Format Format // Unknown after OpenText

	ctx  context.Context
	text *bufio.Reader
	left int64
}

// Open reads a problem in XCSP3, in FlatZinc or of CP-SAT. Anything else gets an *ir.Error
// that says what it seems to be. Open never closes r, and may leave one Read of
// r pending when ctx ends.
func Open(ctx context.Context, r io.Reader, name string) (*Input, error) {
	in, err := unpack(ctx, r, name)
	if err != nil {
		return nil, err
	}
	head, err := peek(in.text, window)
	if err != nil {
		return nil, in.fault(err)
	}
	if isCPSAT(head) {
		in.Format = CPSAT
		return in, nil
	}
	if err := in.decode(); err != nil {
		return nil, err
	}
	head, err = peek(in.text, window)
	if err != nil {
		return nil, in.fault(err)
	}
	var advice string
	if in.Format, advice = detect(head, name); in.Format == Unknown {
		return nil, &ir.Error{Source: name, Line: 1, Cause: advice}
	}
	return in, nil
}

// OpenText is Open for text in any language, such as a solver's answer.
func OpenText(ctx context.Context, r io.Reader, name string) (*Input, error) {
	in, err := unpack(ctx, r, name)
	if err == nil {
		err = in.decode()
	}
	if err != nil {
		return nil, err
	}
	return in, nil
}

func unpack(ctx context.Context, r io.Reader, name string) (*Input, error) {
	in := &Input{Name: name, ctx: ctx, left: MaxBytes}
	text, err := decompress(interruptible(ctx, r))
	if err != nil {
		return nil, in.fault(err)
	}
	in.text = text
	return in, nil
}

// decode makes the rest of the input UTF-8.
func (in *Input) decode() error {
	in.text = bufio.NewReaderSize(transform.NewReader(in.text, unicode.BOMOverride(transform.Nop)), window)
	head, err := peek(in.text, 4)
	if bytes.IndexByte(head, 0) >= 0 {
		err = errors.New("the encoding is neither UTF-8, nor UTF-16 with a byte-order mark; save the file as UTF-8")
	}
	if err != nil {
		return in.fault(err)
	}
	return nil
}

// Context returns the context that the input was opened with.
func (in *Input) Context() context.Context { return in.ctx }

// StartsWith reports whether the next character after any spaces is the given one.
func (in *Input) StartsWith(mark byte) bool {
	head, _ := peek(in.text, window) // Read meets the fault again
	return bytes.HasPrefix(bytes.TrimSpace(head), []byte{mark})
}

func (in *Input) Read(p []byte) (int, error) {
	if err := in.ctx.Err(); err != nil {
		return 0, err
	}
	// Short reads keep a decompressor from running long between looks at ctx.
	n, err := in.text.Read(p[:min(len(p), window)])
	if in.left -= int64(n); in.left < 0 {
		return 0, in.fault(fmt.Errorf("the text is longer than the limit of %d MiB", MaxBytes>>20))
	}
	if err == nil && in.Format != CPSAT {
		err = in.mendLineEnds(p[:n])
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = in.fault(err)
	}
	return n, err
}

// mendLineEnds turns each CR that no LF follows into an LF, in the text just read.
func (in *Input) mendLineEnds(text []byte) error {
	for {
		at := bytes.IndexByte(text, '\r')
		if at < 0 {
			return nil
		}
		next := text[at+1:]
		if len(next) == 0 {
			var err error
			if next, err = peek(in.text, 1); err != nil {
				return err
			}
		}
		if !bytes.HasPrefix(next, []byte{'\n'}) {
			text[at] = '\n'
		}
		text = text[at+1:]
	}
}

func (in *Input) fault(err error) error {
	if stop := in.ctx.Err(); stop != nil {
		return stop
	}
	return &ir.Error{Source: in.Name, Cause: err.Error()}
}

// peek returns the next n bytes, or fewer at the end of the input.
func peek(r *bufio.Reader, n int) ([]byte, error) {
	head, err := r.Peek(n)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// Package xcsp3 reads and writes models in XCSP3, the XML format of the XCSP competitions.
package xcsp3

import (
	"context"
	"io"
	"os"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

// Read reads an instance, plain or compressed, in any usual text encoding. An
// error in it reads "name:line: cause". Once ctx is done, Read returns ctx.Err(),
// even while r blocks.
func Read(ctx context.Context, r io.Reader, name string) (*model.Model, error) {
	p, err := source.Read(ctx, r, name, xcsp.Read)
	if err != nil {
		return nil, err
	}
	return (*model.Model)(ir.NewHandle(p)), nil
}

// ReadFile is [Read] on the file at path.
func ReadFile(ctx context.Context, path string) (*model.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, path)
}

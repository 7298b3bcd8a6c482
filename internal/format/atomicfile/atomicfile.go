// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path with data.
func WriteFile(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write replaces the file at path with what fill writes. If anything fails, the
// old file stays as it was. The writer is buffered, and a write error that fill
// ignores is still reported. An existing file keeps its permissions, a symbolic
// link is followed, and a device or pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	switch {
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return cause(err)
	case exists && !old.Mode().IsRegular():
		return writeInPlace(path, fill)
	}
	if path, err = resolved(path); err != nil {
		return err
	}
	f, err := newDraft(path)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	if exists {
		if err := f.Chmod(old.Mode().Perm()); err != nil {
			return cause(err)
		}
	}
	if err := buffered(f, fill); err != nil {
		return err
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return cause(err)
	}
	return os.Rename(f.Name(), path)
}

// resolved follows symbolic links, also to a file that does not exist yet.
func resolved(path string) (string, error) {
	target, err := filepath.EvalSymlinks(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return target, cause(err)
	}
	link, err := os.Readlink(path)
	if err != nil {
		return path, nil //nolint:nilerr // it is no link, but a new file
	}
	if !filepath.IsAbs(link) {
		folder, _ := filepath.Split(path)
		link = folder + link
	}
	return resolved(link)
}

// newDraft creates a file beside path. It is not os.CreateTemp, whose mode 0600 would
// ignore the user's umask.
func newDraft(path string) (*os.File, error) {
	folder, _ := filepath.Split(path)
	f, err := os.OpenFile(folder+".draft-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return f, cause(err)
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return cause(err)
	}
	return errors.Join(buffered(f, fill), f.Close())
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return cause(w.Flush())
}

// cause drops the draft's name, which means nothing to the user.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// sampleBytes is how much of each end of a file shows what kind it is.
const sampleBytes = 4096

// ErrForeign says that a file is not of the kind that was to replace it.
var ErrForeign = errors.New("it exists, and Regatta did not write it as one; name another file, or delete that one")

// Check finds out, before any long work, whether [Write] can and may write at path. It may
// replace a file that is empty, or that own recognises by its first and last bytes.
func Check(path string, own func(head, tail []byte) bool) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return cause(err)
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return nil
	default:
		if err := checkContent(path, old.Size(), own); err != nil {
			return err
		}
	}
	target, err := resolved(path)
	if err != nil {
		return err
	}
	draft, err := newDraft(target)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no folder %s", filepath.Dir(target))
	} else if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

func checkContent(path string, size int64, own func(head, tail []byte) bool) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0) // a rename would pass over a write protection
	if err != nil {
		return cause(err)
	}
	defer f.Close()
	length := min(size, sampleBytes)
	head, headErr := io.ReadAll(io.NewSectionReader(f, 0, length))
	tail, tailErr := io.ReadAll(io.NewSectionReader(f, size-length, length))
	if err := errors.Join(headErr, tailErr); err != nil {
		return cause(err)
	}
	if size > 0 && !own(head, tail) {
		return ErrForeign
	}
	return nil
}

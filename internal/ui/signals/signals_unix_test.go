//go:build unix

package signals

import (
	"syscall"
	"testing"
)

func TestASignalEndsTheContext(t *testing.T) {
	ctx, cancel := Context()
	defer cancel()
	if ctx.Err() != nil {
		t.Fatal("it has ended without a signal")
	}
	if err := syscall.Kill(syscall.Getpid(), syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	<-ctx.Done() // without the handler, the signal would have ended the test
}

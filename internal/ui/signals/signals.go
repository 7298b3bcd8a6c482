// Package signals turns the signals that ask a command to stop into the end of a context.
package signals

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Context returns a context that ends at SIGINT, SIGTERM or SIGHUP. Under nohup,
// SIGHUP stays ignored.
func Context() (context.Context, context.CancelFunc) {
	stoppers := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		stoppers = append(stoppers, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), stoppers...)
	// A later signal kills, which is the way out when the output blocks. It must be
	// later, because timeout(1) and shells send theirs to the process and to its group.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	return context.WithCancel(ctx)
}

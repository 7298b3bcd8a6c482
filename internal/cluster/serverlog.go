package cluster

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go/jetstream"
)

// serverLog turns what nats-server logs into lines for a user. A message about a
// client may quote what the client sent, its secrets included, so of those only
// the address and a known event get through.
type serverLog struct {
	fatal      chan string // why the server cannot start
	started    atomic.Bool
	token      string
	fromClient *regexp.Regexp

	mu    sync.Mutex
	write func(line string) // may be nil
}

func newServerLog(token string, write func(string)) *serverLog {
	return &serverLog{fatal: make(chan string, 1), token: token, write: write, fromClient: regexp.MustCompile(`^(\S+:\d+) - cid:\d+ `)}
}

func (l *serverLog) print(line string) {
	if l.token != "" {
		line = strings.ReplaceAll(line, l.token, "(the token)")
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.write != nil {
		l.write(line)
	}
}

func (l *serverLog) Fatalf(format string, args ...any) {
	if l.started.Load() {
		l.Errorf(format, args...)
	}
	select {
	case l.fatal <- fmt.Sprintf(format, args...):
	default:
	}
}

func (l *serverLog) Errorf(format string, args ...any) { l.trouble("error: ", format, args) }
func (l *serverLog) Warnf(format string, args ...any)  { l.trouble("warning: ", format, args) }
func (*serverLog) Noticef(string, ...any)              {}
func (*serverLog) Tracef(string, ...any)               {}

func (l *serverLog) trouble(level, format string, args []any) {
	if message := fmt.Sprintf(format, args...); !strings.Contains(message, "cid:") {
		l.print(level + message)
	}
}

// Debugf is where nats-server tells of connections.
func (l *serverLog) Debugf(format string, args ...any) {
	client := l.fromClient.FindStringSubmatch(format)
	switch {
	case client == nil:
	case strings.Contains(format, "Client connection created"):
		l.print(client[1] + " connected")
	case strings.Contains(format, "%s connection closed: %s") && len(args) == 2:
		reason := fmt.Sprint(args[1]) // one of a fixed list
		event := "left"
		if strings.Contains(reason, "Authentication") || strings.Contains(reason, "TLS") || strings.Contains(reason, "Protocol") {
			event = "was refused"
		}
		l.print(fmt.Sprintf("%s %s: %s", client[1], event, reason))
	}
}

// logJobs tells of each job that runs, starts or ends, until ctx ends.
func (c *Conn) logJobs(ctx context.Context) {
	live := false
	err := c.follow(ctx, c.registry, ">", func(entry jetstream.KeyValueEntry) error {
		if entry == nil {
			live = true
			return nil
		}
		switch l, err := unseal[listing](entry.Value()); {
		case err != nil:
			c.logf("job %s: %v", entry.Key(), err)
		case l.Ended && live && !l.Collected && !l.Removed:
			c.logf("job %s ended", entry.Key())
		case l.Ended, !l.Ready:
		case live:
			c.logf("job %s started, on %q", entry.Key(), l.Source)
		default:
			c.logf("job %s is unfinished, on %q", entry.Key(), l.Source)
		}
		return nil
	})
	if ctx.Err() == nil {
		c.logf("error: jobs are no longer logged: %v", err)
	}
}

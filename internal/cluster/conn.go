package cluster

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// handshakeTime leaves room for a machine whose cores are all busy.
const handshakeTime = 10 * time.Second

// Access is how to reach a server.
type Access struct {
	URL               string // or several, by commas
	Token             string // without any credentials, that of the user's own loopback server is found
	CredentialsFile   string
	CAFile            string
	CertFile, KeyFile string
	// Log, if set, gets a line for each event that a user should know of.
	Log func(line string)
}

// Conn is a connection that outlasts restarts of its server.
type Conn struct {
	nc       *nats.Conn
	js       jetstream.JetStream
	registry jetstream.KeyValue
	store    storeIdentity
	pace     pace // of the jobs that it starts
	program  func() string

	logMu sync.Mutex
	log   func(string)

	mu   sync.Mutex
	link context.Context // ends when the connection is lost or regained
	cut  context.CancelFunc
}

// Connect fails at once if the server is absent or refuses.
func Connect(ctx context.Context, a Access) (*Conn, error) {
	urls, err := parseURLs(a.URL)
	if err != nil {
		return nil, err
	}
	if (a.CertFile == "") != (a.KeyFile == "") {
		return nil, errors.New("a TLS certificate and its key go together")
	}
	return connect(ctx, a, withoutSecrets(urls), func(options []nats.Option) (*nats.Conn, error) { return dial(a, urls, options) })
}

func connect(ctx context.Context, a Access, shown string, dial func([]nats.Option) (*nats.Conn, error)) (_ *Conn, err error) {
	c := &Conn{log: a.Log, pace: defaultPace(), program: sync.OnceValue(programVersion)}
	c.link, c.cut = context.WithCancel(context.Background())
	if c.nc, err = dial(c.options(a)); err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", shown, explained(err))
	}
	if most := c.nc.MaxPayload(); most < leastPayload {
		c.Close()
		return nil, fmt.Errorf("the max_payload of %s is %d bytes, but must be at least %d", shown, most, leastPayload)
	}
	if c.js, err = jetstream.New(c.nc); err == nil {
		err = c.openRegistry(ctx)
	}
	if err != nil {
		c.Close()
		return nil, fmt.Errorf("cannot use JetStream on %s: %w", shown, err)
	}
	return c, nil
}

func (c *Conn) options(a Access) []nats.Option {
	options := []nats.Option{
		nats.Name("regatta"), nats.NoEcho(), nats.MaxReconnects(-1), nats.ReconnectBufSize(-1),
		nats.ReconnectWait(250 * time.Millisecond), nats.ReconnectJitter(retryPause, retryPause),
		nats.PingInterval(10 * time.Second), nats.Timeout(handshakeTime),
		nats.DisconnectErrHandler(func(nc *nats.Conn, _ error) {
			if c.relink(); !nc.IsClosed() {
				c.logf("lost the server; trying again")
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { c.relink(); c.logf("the server is back") }),
		nats.ClosedHandler(func(*nats.Conn) { c.relink() }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) {
				c.logf("%v", err)
			}
		}),
	}
	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}
	if a.CredentialsFile != "" {
		options = append(options, nats.UserCredentials(a.CredentialsFile))
	}
	if a.CAFile != "" {
		options = append(options, nats.RootCAs(a.CAFile))
	}
	if a.CertFile != "" {
		options = append(options, nats.ClientCert(a.CertFile, a.KeyFile))
	}
	return options
}

func explained(err error) error {
	if errors.Is(err, nats.ErrAuthorization) {
		return errors.New("the server refused the credentials, or needs some; the token that a server makes for itself is found only by the user who started it")
	}
	return err
}

// Close leaves jobs as they are.
func (c *Conn) Close() { c.nc.Close() }

func (c *Conn) logf(format string, args ...any) {
	c.logMu.Lock()
	defer c.logMu.Unlock()
	if c.log != nil {
		c.log(fmt.Sprintf(format, args...))
	}
}

func (c *Conn) relink() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cut()
	c.link, c.cut = context.WithCancel(context.Background())
}

// linked returns a context that also ends when the connection is lost or regained.
func (c *Conn) linked(ctx context.Context) (context.Context, context.CancelFunc) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return either(ctx, c.link)
}

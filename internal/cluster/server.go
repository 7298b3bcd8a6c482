package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// DefaultAddress is where a server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:4222"

// ServerConfig is how to run an embedded server.
type ServerConfig struct {
	Listen            string // HOST:PORT; port 0 is any free one
	Store             string
	Token             string // without it or ClientCAFile, the server makes one for its user
	CertFile, KeyFile string
	ClientCAFile      string // clients must show a certificate that it signed
	// Log, if set, gets a line for each connection, refusal, job and error of the store.
	Log func(line string)
}

// Server is an embedded nats-server with JetStream.
type Server struct {
	nats        *server.Server
	url         string
	lock        *flock.Flock // on the store
	tokenFile   string       // empty unless it made its token
	stopLogging func()       // nil unless jobs are logged
}

func (c ServerConfig) makesToken() bool { return c.Token == "" && c.ClientCAFile == "" }

// options checks the configuration. It neither binds nor resolves anything.
func (c ServerConfig) options() (*server.Options, error) {
	host, portText, err := net.SplitHostPort(c.Listen)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if host == "localhost" {
		host = "127.0.0.1"
	}
	address, _ := netip.ParseAddr(host) // a name is not known to be loopback
	switch {
	case err != nil || portErr != nil:
		return nil, errors.New("the address to listen on must be HOST:PORT, such as " + DefaultAddress)
	case !address.IsLoopback() && c.makesToken():
		return nil, fmt.Errorf("%s is not a loopback address, so the server needs a token, or an authority for client certificates", c.Listen)
	case c.Store == "":
		return nil, errors.New("the server needs a folder for its store")
	case (c.CertFile == "") != (c.KeyFile == "") || c.ClientCAFile != "" && c.CertFile == "":
		return nil, errors.New("TLS needs the server's certificate and its key")
	}
	o := &server.Options{
		Host: host, Port: int(port), Authorization: c.Token, NoSigs: true,
		TLSTimeout: handshakeTime.Seconds(), AuthTimeout: handshakeTime.Seconds(),
		JetStream: true, StoreDir: c.Store,
		SyncAlways: true, // a proof relies on the solutions that the server has acknowledged
	}
	if port == 0 {
		o.Port = server.RANDOM_PORT
	}
	if c.makesToken() {
		o.Authorization = rand.Text()
	}
	if c.CertFile == "" {
		o.AllowNonTLS = true
		o.TLSConfig, err = ownTLS()
	} else {
		o.TLS, o.TLSVerify = true, c.ClientCAFile != ""
		o.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: c.CertFile, KeyFile: c.KeyFile, CaFile: c.ClientCAFile, Verify: o.TLSVerify})
	}
	return o, err
}

// StartServer returns once the server accepts connections.
func StartServer(c ServerConfig) (*Server, error) {
	options, err := c.options()
	if err != nil {
		return nil, err
	}
	// The store may be a folder that others can read, so the jobs' own folder is closed.
	if err := makePrivate(filepath.Join(c.Store, server.JetStreamStoreDir)); err != nil {
		return nil, err
	}
	lock, err := lockStore(c.Store)
	if err != nil {
		return nil, err
	}
	log := newServerLog(options.Authorization, c.Log)
	s, err := start(options, log)
	if err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	s.lock = lock
	if c.makesToken() {
		address := netip.AddrPortFrom(netip.MustParseAddr(options.Host), uint16(options.Port)) // it is loopback
		token := localToken{options.Authorization, address, options.TLSConfig.Certificates[0].Certificate[0], time.Now()}
		if s.tokenFile, err = token.write(c.Store); err != nil {
			s.Close()
			return nil, fmt.Errorf("the server cannot keep a token for its user, so it must be given one: %w", err)
		}
	}
	if c.Log != nil {
		s.logJobs(options.Authorization, log)
	}
	return s, nil
}

// lockStore keeps other servers off the store. The system drops the lock when
// the process ends, however it does.
func lockStore(store string) (*flock.Flock, error) {
	lock := flock.New(filepath.Join(store, "regatta.lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("cannot lock the store %s: %w", store, err)
	}
	if !locked {
		return nil, fmt.Errorf("the store %s is in use by another server; stop that one, or choose another folder", store)
	}
	return lock, nil
}

func start(options *server.Options, log *serverLog) (*Server, error) {
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	s.SetLogger(log, log.write != nil, false)
	s.Start()
	for !s.ReadyForConnections(50 * time.Millisecond) {
		select {
		case cause := <-log.fatal:
			s.Shutdown()
			return nil, fmt.Errorf("the server cannot start: %s", cause)
		default:
		}
	}
	log.started.Store(true)
	scheme := "tls://"
	if options.AllowNonTLS {
		scheme = "nats://"
	}
	return &Server{nats: s, url: scheme + net.JoinHostPort(options.Host, strconv.Itoa(options.Port))}, nil
}

// logJobs follows the registry, as a client within this process.
func (s *Server) logJobs(token string, log *serverLog) {
	ctx := context.Background()
	c, err := connect(ctx, Access{Token: token, Log: log.print}, s.url, func(options []nats.Option) (*nats.Conn, error) {
		return nats.Connect(DefaultAddress, append(options, nats.InProcessServer(s.nats))...)
	})
	if err != nil {
		log.print("error: jobs are not logged: " + err.Error())
		return
	}
	_, stop := alongside(ctx, c.logJobs)
	s.stopLogging = func() { stop(); c.Close() }
}

// URL is where the server listens. It holds no credentials.
func (s *Server) URL() string { return s.url }

// Close stops the server. Its jobs go on when one starts on the same store.
func (s *Server) Close() {
	if s.stopLogging != nil {
		s.stopLogging()
	}
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
	if s.tokenFile != "" {
		_ = os.Remove(s.tokenFile) // no server takes its token any more
	}
	if s.lock != nil {
		_ = s.lock.Unlock() // at worst it lasts until the process ends
	}
}

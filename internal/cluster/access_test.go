package cluster

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// Only the options are made here: nothing binds these addresses.
func TestAnAddressBeyondLoopbackNeedsCredentials(t *testing.T) {
	for _, listen := range []string{":4222", "0.0.0.0:4222", "[::]:4222", "192.0.2.1:4222", "solver.invalid:4222", "127.0.0.1.invalid:4222"} {
		_, err := ServerConfig{Listen: listen, Store: "s"}.options()
		wantError(t, err, "not a loopback address")
		_, err = ServerConfig{Listen: listen, Store: "s", CertFile: "c", KeyFile: "k"}.options()
		wantError(t, err, "not a loopback address")
		must(ServerConfig{Listen: listen, Store: "s", Token: "t"}.options())
	}
	for _, listen := range []string{DefaultAddress, "localhost:0", "[::1]:4222"} {
		if host := must(ServerConfig{Listen: listen, Store: "s"}.options()).Host; !net.ParseIP(host).IsLoopback() {
			t.Errorf("%s would bind %s", listen, host)
		}
	}
}

func TestATakenPortIsAnError(t *testing.T) {
	_, err := StartServer(ServerConfig{Listen: strings.TrimPrefix(serve(t, ServerConfig{}), "nats://"), Store: t.TempDir()})
	wantError(t, err, "cannot start")
}

func admitted(t *testing.T, a Access, want bool) {
	t.Helper()
	c, err := Connect(t.Context(), a)
	if err == nil {
		c.Close()
	} else if strings.Contains(err.Error(), "secret") {
		t.Errorf("an error shows a secret: %v", err)
	}
	if (err == nil) != want {
		t.Errorf("%+v: got %v", a, err)
	}
}

func TestTokens(t *testing.T) {
	url := serve(t, ServerConfig{Token: "secret"})
	admitted(t, Access{URL: url, Token: "secret"}, true)
	admitted(t, Access{URL: strings.Replace(url, "//", "//secret@", 1)}, true)
	admitted(t, Access{URL: url}, false)
	admitted(t, Access{URL: url, Token: "secret2"}, false)
	admitted(t, Access{URL: strings.Replace(url, "//", "//user:secret2@", 1)}, false)
}

func TestURLsAreShownWithoutSecrets(t *testing.T) {
	for url, want := range map[string]string{
		"nats://u:secret@a:1, tls://secret@b": "nats://a:1,tls://b", "a:1": "nats://a:1",
		"nats://secret/x@a": "", "nats://secret,x@a": "", "nats://u:secret%zz@a": "", "nats://secret#@a": "", "secret@a": "", "": "",
	} {
		urls, err := parseURLs(url)
		if got := withoutSecrets(urls); got != want || (err != nil) != (want == "") || err != nil && strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %q and %v", url, got, err)
		}
	}
}

func written(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	must(0, os.WriteFile(path, data, 0o600))
	return path
}

// selfSigned returns a certificate for loopback, which is its own authority, and its key.
func selfSigned(t *testing.T) (certFile, keyFile string) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	return written(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(nil, template, template, public, private))})),
		written(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))
}

func TestTLS(t *testing.T) {
	cert, key := selfSigned(t)
	other, otherKey := selfSigned(t)
	url := serve(t, ServerConfig{CertFile: cert, KeyFile: key, ClientCAFile: cert})
	admitted(t, Access{URL: url, CAFile: cert, CertFile: cert, KeyFile: key}, true)
	admitted(t, Access{URL: url, CAFile: cert}, false)
	admitted(t, Access{URL: url, CAFile: cert, CertFile: other, KeyFile: otherKey}, false)
	admitted(t, Access{URL: url, CAFile: other, CertFile: cert, KeyFile: key}, false)
	admitted(t, Access{URL: serve(t, ServerConfig{}), CAFile: cert}, false)
}

func TestCredentialsFilesOnAnOperatorsServer(t *testing.T) {
	operator, resolver := must(nkeys.CreateOperator()), &server.MemAccResolver{}
	account, system := must(nkeys.CreateAccount()), must(nkeys.CreateAccount())
	for _, key := range []nkeys.KeyPair{account, system} {
		claims := jwt.NewAccountClaims(must(key.PublicKey()))
		if key == account {
			claims.Limits.JetStreamLimits = jwt.JetStreamLimits{MemoryStorage: -1, DiskStorage: -1, Streams: -1, Consumer: -1}
		}
		must(0, resolver.Store(claims.Subject, must(claims.Encode(operator))))
	}
	s := must(server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir(),
		TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: resolver, SystemAccount: must(system.PublicKey()),
	}))
	s.Start()
	t.Cleanup((&Server{nats: s}).Close)
	Eventually(t, "the server starts", func() bool { return s.ReadyForConnections(time.Second) })
	credentials := func(issuer nkeys.KeyPair) string {
		user := must(nkeys.CreateUser())
		return written(t, must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(issuer)), must(user.Seed()))))
	}
	admitted(t, Access{URL: s.ClientURL(), CredentialsFile: credentials(account)}, true)
	admitted(t, Access{URL: s.ClientURL(), CredentialsFile: credentials(must(nkeys.CreateAccount()))}, false)
}

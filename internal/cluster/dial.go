package cluster

import (
	"bytes"
	"crypto/tls"
	"errors"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/nats-io/nats.go"
)

// errOtherServer ends a TLS handshake before any token is sent.
var errOtherServer = errors.New("the server is not the one that was expected")

// dial connects in the safest way that the server allows. The connection keeps
// to that way when it reconnects.
func dial(a Access, urls []*url.URL, options []nats.Option) (*nats.Conn, error) {
	hasSecret := a.Token != "" || slices.ContainsFunc(urls, func(u *url.URL) bool { return u.User != nil })
	asksForTLS := a.CAFile+a.CertFile != "" || slices.ContainsFunc(urls, func(u *url.URL) bool { return u.Scheme != "nats" })
	switch {
	case a.CredentialsFile != "":
	case !hasSecret:
		for _, u := range urls {
			if localTokens(u) == nil {
				continue
			}
			nc, err := nats.Connect(u.String(), append(toOwnServer(u, a.CAFile != ""), options...)...)
			if err == nil {
				return nc, nil
			}
		}
	case !asksForTLS:
		nc, err := nats.Connect(a.URL, append(toEmbeddedServer(), options...)...)
		if !errors.Is(err, nats.ErrSecureConnWanted) && !errors.Is(err, errOtherServer) {
			return nc, err
		}
	}
	return nats.Connect(a.URL, options...)
}

// toOwnServer shows a local token to the server that made it, and refuses any
// other server. It reads the tokens at each handshake, since a restart changes them.
func toOwnServer(u *url.URL, hasAuthority bool) []nats.Option {
	var token atomic.Pointer[string]
	recognise := func(state tls.ConnectionState) error {
		for _, t := range localTokens(u) {
			if bytes.Equal(t.Certificate, state.PeerCertificates[0].Raw) {
				token.Store(&t.Token)
				return nil
			}
		}
		return errOtherServer
	}
	return []nats.Option{
		nats.Secure(&tls.Config{InsecureSkipVerify: !hasAuthority, VerifyConnection: recognise}),
		nats.TokenHandler(func() string { return *token.Load() }),
	}
}

// toEmbeddedServer encrypts with the certificate that an embedded server made for
// itself. That hides the traffic from those who listen, but proves nothing of the server.
func toEmbeddedServer() []nats.Option {
	recognise := func(state tls.ConnectionState) error {
		if state.PeerCertificates[0].Subject.CommonName != embeddedName {
			return errOtherServer
		}
		return nil
	}
	return []nats.Option{nats.Secure(&tls.Config{InsecureSkipVerify: true, VerifyConnection: recognise})}
}

// parseURLs refuses any URL in which a secret might be taken for a host, and never quotes one.
func parseURLs(list string) ([]*url.URL, error) {
	var urls []*url.URL
	for text := range strings.SplitSeq(list, ",") {
		if !strings.ContainsAny(list, "@/") {
			text = "nats://" + strings.TrimSpace(text)
		}
		u, err := url.Parse(strings.TrimSpace(text))
		if err != nil || u.Hostname() == "" || strings.Trim(u.Path, "/")+u.RawQuery+u.Fragment != "" ||
			!slices.Contains([]string{"nats", "tls", "ws", "wss"}, u.Scheme) {
			return nil, errors.New("the server's URL must look like nats://HOST:4222, with any credentials in it percent-encoded")
		}
		urls = append(urls, u)
	}
	return urls, nil
}

// withoutSecrets returns the URLs as messages may show them.
func withoutSecrets(urls []*url.URL) string {
	var shown []string
	for _, u := range urls {
		shown = append(shown, u.Scheme+"://"+u.Host)
	}
	return strings.Join(shown, ",")
}

package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
)

const (
	maxRedirects    = 10
	maxDownloadTime = 10 * time.Minute
	maxSilence      = 30 * time.Second
)

func (r Request) fetchURL(ctx context.Context) (download, error) {
	address, err := url.Parse(r.Source)
	if err != nil {
		return download{}, withoutURL(err)
	}
	if err := checkAddress(address, address); err != nil {
		return download{}, err
	}
	if r.SHA256 == "" {
		return download{}, errors.New("a URL needs --sha256, with the checksum that the file's author has published")
	}
	content, err := r.get(ctx, address)
	return download{path.Base(address.Path), content, curvefile.Origin{Source: Public(r.Source)}}, err
}

// Public returns a source without the parts of a URL that may be secret.
func Public(source string) string {
	address, err := url.Parse(source)
	if err != nil || address.Host == "" {
		return source
	}
	return (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: address.Path}).String()
}

func isLoopback(address *url.URL) bool {
	ip, err := netip.ParseAddr(address.Hostname())
	return err == nil && ip.IsLoopback() || strings.EqualFold(address.Hostname(), "localhost")
}

// checkAddress allows plain HTTP only for a download that has never left this machine.
func checkAddress(address, before *url.URL) error {
	if address.Scheme == "https" || address.Scheme == "http" && isLoopback(address) && isLoopback(before) {
		return nil
	}
	return errors.New("a URL must start with https://, or with http:// for a server on this machine")
}

func checkRedirect(next *http.Request, earlier []*http.Request) error {
	if len(earlier) > maxRedirects {
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	}
	if err := checkAddress(next.URL, earlier[len(earlier)-1].URL); err != nil {
		return fmt.Errorf("it redirects to %s, but %w", text.Quote(Public(next.URL.String())), err)
	}
	return nil
}

func (r Request) get(ctx context.Context, address *url.URL) ([]byte, error) {
	ctx, release := context.WithTimeoutCause(ctx, maxDownloadTime, fmt.Errorf("the download took more than %v", maxDownloadTime))
	defer release()
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	silence := time.AfterFunc(maxSilence, func() { giveUp(fmt.Errorf("the server sent nothing for %v", maxSilence)) })
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept-Encoding", "identity") // the checksum is of the bytes as they are published
	r.Progress("waiting for " + address.Host)
	response, err := (&http.Client{CheckRedirect: checkRedirect}).Do(request)
	if err != nil {
		return nil, withoutURL(err)
	}
	defer func() { _ = response.Body.Close() }() // all that counts has been read by then
	switch {
	case response.StatusCode != http.StatusOK:
		return nil, fmt.Errorf("the server answers %s", text.Safe(text.Clip(response.Status, 60)))
	case response.ContentLength > maxBytes:
		return nil, errTooLarge
	}

	body := &countingReader{Reader: response.Body, onRead: func(total int64) {
		silence.Reset(maxSilence)
		r.Progress(downloading(total, response.ContentLength))
	}}
	content, err := readLimited(body)
	if err != nil && !errors.Is(err, errTooLarge) {
		return nil, fmt.Errorf("the download was cut after %s: %w", text.Count(body.total, "byte"), err)
	}
	return content, err
}

// downloading words the progress. A size that is not known is negative.
func downloading(done, size int64) string {
	if size < 0 {
		return fmt.Sprintf("downloading, %.1f MB", float64(done)/1e6)
	}
	return fmt.Sprintf("downloading, %.1f of %.1f MB", float64(done)/1e6, float64(size)/1e6)
}

// withoutURL drops the URL that package http puts before a cause, with any secret in it.
func withoutURL(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		return withURL.Err
	}
	return err
}

type countingReader struct {
	io.Reader
	total  int64
	onRead func(total int64)
}

func (c *countingReader) Read(buffer []byte) (int, error) {
	n, err := c.Reader.Read(buffer)
	c.total += int64(n)
	c.onRead(c.total)
	return n, err
}

package source

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

func TestReleaseNames(t *testing.T) {
	for name, want := range map[string]string{
		"sfccheck-curve-lux":                              "lux ",
		"sfccheck-curve-lux_0.1.0_linux_amd64":            "lux 0.1.0",
		"sfccheck-curve-lux-v1.2.0-rc.1-darwin-arm64":     "lux v1.2.0-rc.1",
		"sfccheck-curve-my_lux_Linux_x86_64":              "my_lux ",
		"sfccheck-curve-lux-2_1.0_windows_amd64.exe":      "lux-2 1.0",
		"sfccheck-curve-haverkort-a26.toml":               "haverkort-a26 ",
		"lux_0.2.0.toml":                                  "lux 0.2.0",
		"hilbert-2d.TOML":                                 "hilbert-2d ",
		"sfccheck-curve-lux_0.1.0_linux_amd64.sha256":     "",
		"sfccheck-curve-p-0.1.0-linux":                    "p 0.1.0",
		"sfccheck-curve-p_0.1.0_linux_amd64_v1":           "p 0.1.0",
		"sfccheck-curve-p-0.1.0-x86_64-unknown-linux-gnu": "p 0.1.0",
		"lux_0.4.0+b1.toml":                               "lux 0.4.0+b1",
		"sfccheck-curve-lux.md":                           "",
		"sfccheck-curve-.toml":                            "",
		"lux":                                             "",
	} {
		got := ""
		if parsed, ok := parseFileName(name); ok {
			got = parsed.curve + " " + parsed.version
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

type entry struct {
	name    string
	content []byte
	isLink  bool
}

func tarGz(t *testing.T, entries ...entry) []byte {
	var out bytes.Buffer
	zipped := gzip.NewWriter(&out)
	archive := tar.NewWriter(zipped)
	var err error
	for _, e := range entries {
		header := &tar.Header{Name: e.name, Size: int64(len(e.content))}
		if e.isLink {
			header.Typeflag, header.Linkname = tar.TypeSymlink, "elsewhere"
		}
		err = errors.Join(err, archive.WriteHeader(header))
		_, errWrite := archive.Write(e.content)
		err = errors.Join(err, errWrite)
	}
	if err := errors.Join(err, archive.Close(), zipped.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func zipOf(t *testing.T, e entry) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	file, err := archive.Create(e.name)
	if err == nil {
		_, err = file.Write(e.content)
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestDownloads(t *testing.T) {
	coil, err := catalogue.File("coil")
	if err != nil {
		t.Fatal(err)
	}
	lux := entry{name: "../../bin/sfccheck-curve-lux.toml", content: coil}
	whole := tarGz(t, entry{name: "README.md"}, lux)
	files := map[string][]byte{
		"/lux.toml": coil, "/lux_0.3.0_linux_amd64.tar.gz": whole, "/lux.zip": zipOf(t, lux),
		"/other_9.9.9.tgz": whole, "/lux_3.0.0.zip": zipOf(t, entry{name: "sfccheck-curve-lux_2.0.0.toml", content: coil}),
		"/two.tgz":    tarGz(t, lux, entry{name: "sfccheck-curve-other"}),
		"/link.tgz":   tarGz(t, entry{name: lux.name, isLink: true}),
		"/cut.tgz":    whole[:len(whole)-4],
		"/hello.toml": []byte("hello"), "/sfccheck-curve-hello": []byte("hello"),
	}
	mux := http.NewServeMux()
	for path, content := range files {
		mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) })
	}
	for path, size := range map[string]int{"/cut/lux.toml": len(coil), "/huge/lux.toml": maxBytes + 1} {
		mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", fmt.Sprint(size))
			_, _ = w.Write(coil[:10])
		})
	}
	mux.Handle("/moved/lux.toml", http.RedirectHandler("/lux.toml", http.StatusFound))
	mux.Handle("/loop/lux.toml", http.RedirectHandler("/loop/lux.toml", http.StatusFound))
	mux.Handle("/ftp/lux.toml", http.RedirectHandler("ftp://127.0.0.1/lux.toml", http.StatusFound))
	server := httptest.NewServer(mux)
	defer server.Close()

	for _, test := range []struct{ path, sha256, version, refusal string }{
		{path: "/lux.toml"},
		{path: "/lux.toml?token=secret", sha256: strings.ToUpper(curvefile.Digest(coil))},
		{path: "/moved/lux.toml", sha256: curvefile.Digest(coil)},
		{path: "/lux_0.3.0_linux_amd64.tar.gz", version: "0.3.0"},
		{path: "/lux.zip"},
		{path: "/other_9.9.9.tgz"},
		{path: "/lux_3.0.0.zip", refusal: "says version 3.0.0"},
		{path: "/lux.toml", sha256: strings.Repeat("0", 64), refusal: "the checksum is wrong"},
		{path: "/lux.toml", sha256: "abc", refusal: "64 hexadecimal digits"},
		{path: "/cut/lux.toml", refusal: "cut after 10 bytes"},
		{path: "/huge/lux.toml", refusal: "larger than the limit"},
		{path: "/loop/lux.toml", refusal: "redirects more than"},
		{path: "/ftp/lux.toml", refusal: "must start with https://"},
		{path: "/missing.toml", refusal: "404"},
		{path: "/two.tgz", refusal: "holds both"},
		{path: "/link.tgz", refusal: "holds no file named"},
		{path: "/cut.tgz", refusal: "unexpected EOF"},
		{path: "/hello.toml", refusal: "no valid model"},
		{path: "/sfccheck-curve-hello", refusal: "neither a program"},
	} {
		if test.sha256 == "" {
			test.sha256 = curvefile.Digest(files[test.path])
		}
		got, err := Request{server.URL + test.path, test.sha256, func(string) {}}.Get(t.Context())
		if test.refusal != "" {
			if err == nil || !strings.Contains(err.Error(), test.refusal) {
				t.Errorf("%s: got %v, want %q", test.path, err, test.refusal)
			}
			continue
		}
		public, _, _ := strings.Cut(server.URL+test.path, "?")
		if err != nil || got.Name != "lux" || !bytes.Equal(got.Content, coil) || got.Origin != (curvefile.Origin{Source: public, Version: test.version}) {
			t.Errorf("%s: got %s from %#v (%v)", test.path, got.Name, got.Origin, err)
		}
	}
}

func TestADownloadHeedsItsContext(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write(make([]byte, 1<<16))
		<-r.Context().Done()
	}))
	defer server.Close()
	errStopped := errors.New("stopped")
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	_, err := Request{server.URL + "/lux.toml", strings.Repeat("0", 64), func(doing string) {
		if strings.HasPrefix(doing, "downloading") {
			stop(errStopped)
		}
	}}.Get(ctx)
	if !errors.Is(err, errStopped) {
		t.Errorf("got %v", err)
	}
}

func TestPlainHTTPIsForLoopbackAlone(t *testing.T) {
	for _, test := range []struct {
		before, address string
		allowed         bool
	}{
		{"http://[::1]/a", "http://localhost:8000/a", true},
		{"http://127.0.0.1/a", "https://example.com/a", true},
		{"http://127.0.0.1/a", "http://example.com/a", false},
		{"http://127.0.0.1/a", "http://127.0.0.1.example.com/a", false},
		{"https://example.com/a", "http://127.0.0.1/a", false},
	} {
		before, errBefore := url.Parse(test.before)
		address, errAddress := url.Parse(test.address)
		if err := errors.Join(errBefore, errAddress, checkAddress(address, before)); (err == nil) != test.allowed {
			t.Errorf("from %s to %s: got %v", test.before, test.address, err)
		}
	}
}

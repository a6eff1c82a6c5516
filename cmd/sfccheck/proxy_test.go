package main

import (
	"bytes"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

// publish runs "publish FOLDER MODULE VERSION", which adds a module to a proxy of local files,
// and makes that the only one.
func publish(ts *testscript.TestScript, _ bool, args []string) {
	proxy, m := ts.MkAbs("proxy"), module.Version{Path: args[1], Version: args[2]}
	folder := filepath.Join(proxy, m.Path, "@v")
	ts.Check(os.MkdirAll(folder, 0o700))
	var archive bytes.Buffer
	ts.Check(zip.CreateFromDir(&archive, m, ts.MkAbs(args[0])))
	earlier, _ := os.ReadFile(filepath.Join(folder, "list")) // there is none at first
	for name, content := range map[string]string{
		"list":              string(earlier) + m.Version + "\n",
		m.Version + ".info": fmt.Sprintf(`{"Version": %q}`, m.Version),
		m.Version + ".mod":  ts.ReadFile(filepath.Join(args[0], "go.mod")),
		m.Version + ".zip":  archive.String(),
	} {
		ts.Check(os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(proxy), "/")}
	ts.Setenv("GOPROXY", address.String())
	ts.Setenv("GOSUMDB", "off")
	ts.Setenv("GOTOOLCHAIN", "local")
	ts.Setenv("GOFLAGS", "-modcacherw")
	ts.Setenv("GOMODCACHE", ts.MkAbs("modules"))
}

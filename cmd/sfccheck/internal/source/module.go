package source

import (
	"bytes"
	"context"
	"debug/buildinfo"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
)

func looksLikeModule(source string) bool {
	return strings.Contains(source, "/") && module.CheckPath(source) == nil
}

// buildModule leaves proxies, checksums and credentials to the user's Go toolchain.
func (r Request) buildModule(ctx context.Context) (d download, err error) {
	pkg, version, _ := strings.Cut(r.Source, "@")
	withoutMajor, _, _ := module.SplitPathVersion(pkg)
	name, isPlugin := strings.CutPrefix(path.Base(withoutMajor), curvefile.Prefix)
	switch {
	case module.CheckImportPath(pkg) != nil || !strings.Contains(pkg, "/") || version == "":
		return download{}, fmt.Errorf("there is no such file, and a Go module is given as in example.com/you/%sNAME@latest", curvefile.Prefix)
	case !isPlugin || curvefile.CheckName(name) != nil:
		return download{}, fmt.Errorf("the path of a plugin's package must end in %sNAME, where NAME is letters, digits, - and _", curvefile.Prefix)
	case r.SHA256 != "":
		return download{}, errors.New("--sha256 does not go with a module, which Go checks against its own checksums")
	}

	if strings.Count(version, ".") == 2 && semver.IsValid("v"+version) { // as a pin may be written
		version = "v" + version
	}

	folder, err := os.MkdirTemp("", "sfccheck-build-")
	if err != nil {
		return download{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	r.Progress("building " + r.Source)
	if err := goInstall(ctx, pkg+"@"+version, folder); err != nil {
		return download{}, err
	}
	d, err = readFile(filepath.Join(folder, curvefile.Program.FileName(name)))
	if err != nil {
		return download{}, fmt.Errorf("cannot read what Go has built: %w", err)
	}
	built, err := buildinfo.Read(bytes.NewReader(d.content))
	if err != nil {
		return download{}, fmt.Errorf("cannot read the version that Go has built: %w", err)
	}
	d.origin = curvefile.Origin{Source: pkg, Module: true, Version: built.Main.Version}
	return d, nil
}

func goInstall(ctx context.Context, query, folder string) error {
	cmd := exec.CommandContext(ctx, "go", "install", "--", query)
	if cmd.Err != nil {
		return errors.New("a module is built with the Go toolchain, and there is no go on the PATH; install Go, or ask the curve's author for a binary")
	}
	cmd.Dir = folder
	cmd.Env = append(os.Environ(), "GOBIN="+folder, "GOTMPDIR="+folder, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	cmd.WaitDelay = time.Second // the compilers that it starts may hold its pipes
	output, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err == nil:
		return nil
	}
	var said strings.Builder
	for line := range strings.Lines(string(output)) {
		if !strings.HasPrefix(line, "go: downloading ") {
			said.WriteString("\n    " + text.Safe(strings.TrimSpace(line)))
		}
	}
	return fmt.Errorf("go install failed (%w):%s", err, said.String())
}

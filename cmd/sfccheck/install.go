package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/mod/semver"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/source"
	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

func installCommand() *cli.Command {
	return command(&cli.Command{
		Name: "install", Usage: "install a curve from a file, a URL or a Go module", ArgsUsage: "FILE|URL|MODULE@VERSION",
		Description: "A file or URL is a plugin, a model, or a .tar.gz or .zip that holds one. Records the source and\n" +
			"the SHA-256; if the copy changes later, it is refused. Installing runs nothing, but a plugin\n" +
			"later runs with all your rights.\n\n" +
			"Example: sfccheck plugin install lux.toml\n" +
			"         sfccheck plugin install example.com/you/sfccheck-curve-lux@latest",
		Flags: []cli.Flag{&cli.StringFlag{Name: "sha256", Usage: "refuse the file unless its SHA-256 is `HEX`; a URL needs this"}},
	}, 1, 1, install)
}

func updateCommand() *cli.Command {
	return command(&cli.Command{
		Name: "update", Usage: "install the latest version of a plugin that came from a Go module", ArgsUsage: "NAME",
		Description: "Example: sfccheck plugin update lux",
	}, 1, 1, updatePlugin)
}

func install(c *call) error {
	if c.flags.IsSet("sha256") && c.flags.String("sha256") == "" {
		return misuse(c.flags, "--sha256 is empty")
	}
	if _, err := os.Stat(c.args[0]); err != nil && isCompiledIn(c.args[0]) {
		return fmt.Errorf("the curve %s comes with sfccheck, and needs no install", c.args[0])
	}
	curve, err := c.getCurve(c.args[0], strings.TrimSpace(c.flags.String("sha256")))
	if err != nil {
		return err
	}
	return c.installCurve(curve)
}

func isCompiledIn(name string) bool {
	_, isBuiltIn := builtIn(name)
	return isBuiltIn || slices.Contains(catalogue.Names(), name)
}

// installedCurve returns the curve of a name in the configuration folder.
func installedCurve(name string) (curvefile.Installed, error) {
	i, err := curvefile.Lookup(name)
	if err != nil && isCompiledIn(name) {
		err = fmt.Errorf("%w; the curve of that name comes with sfccheck", err)
	}
	return i, err
}

func removePlugin(c *call) error {
	if _, err := installedCurve(c.args[0]); err != nil {
		return err
	}
	return curvefile.Remove(c.args[0])
}

func (c *call) getCurve(from, sha256 string) (source.Curve, error) {
	request := source.Request{Source: from, SHA256: sha256, Progress: func(doing string) { c.progress.set("%s", doing) }}
	curve, err := request.Get(c.ctx)
	c.progress.makeRoom()
	if c.ctx.Err() != nil {
		return source.Curve{}, undecided("nothing is installed: %w", context.Cause(c.ctx))
	}
	if err != nil {
		return source.Curve{}, fmt.Errorf("cannot install %s: %w", text.Safe(source.Public(from)), err)
	}
	return curve, checkNotBuiltIn(curve.Name)
}

func (c *call) installCurve(curve source.Curve) error {
	old, errOld := curvefile.Lookup(curve.Name)
	if curve.Origin.Source == old.Path && curvefile.Digest(curve.Content) == old.Record.SHA256 {
		curve.Origin = old.Record.Origin // the installed copy is no source of its own
	}
	installed, err := curvefile.Install(curve.Name, curve.Kind, curve.Content, curve.Origin)
	if err != nil {
		return fmt.Errorf("cannot install %s: %w", curve.Name, err)
	}
	if _, err := c.findCurve(curve.Name); err != nil { // for its warnings
		return err
	}

	lines := []string{fmt.Sprintf("Installed %s as %s", nameAndVersion(installed), text.Safe(installed.Path)), "SHA-256 " + installed.Record.SHA256}
	if errOld == nil {
		lines = append(lines, "It replaced "+describeInstalled(old))
	}
	if isCompiledIn(curve.Name) {
		lines = append(lines, "It hides the catalogue's curve of that name.")
	}
	if curve.Kind == curvefile.Model {
		lines = append(lines, "It is a model file, and runs nothing. To check it, run: sfccheck verify "+curve.Name)
	} else {
		lines = append(lines, "It runs with all your rights. To test it, run: sfccheck audit "+curve.Name)
	}
	_, err = fmt.Fprintln(c.out, strings.Join(lines, "\n"))
	return err
}

func nameAndVersion(i curvefile.Installed) string {
	return strings.TrimSpace(i.Name + " " + text.Safe(i.Record.Version))
}

func describeInstalled(i curvefile.Installed) string {
	words := nameAndVersion(i)
	if i.Record.Source != "" {
		words += " from " + text.Safe(i.Record.Source)
	}
	if i.Record.SHA256 == "" {
		return words + ", which had no record that fits it"
	}
	return words + ", with SHA-256 " + text.Safe(i.Record.SHA256)
}

func updatePlugin(c *call) error {
	old, err := installedCurve(c.args[0])
	if err != nil {
		return err
	}
	if _, err := curvefile.Check(old.Path); err != nil {
		return undecided("%s %w", text.Safe(old.Path), err)
	}
	if !old.Record.Module {
		return fmt.Errorf("%s came from %s, and only a Go module can be asked for its latest version; give the new file or URL to: sfccheck plugin install",
			old.Name, cmp.Or(old.Record.String(), "a file"))
	}
	latest, err := c.getCurve(old.Record.Source+"@latest", "")
	if err != nil {
		return err
	}
	if semver.Compare(latest.Origin.Version, old.Record.Version) > 0 {
		return c.installCurve(latest)
	}
	_, err = fmt.Fprintf(c.out, "%s is up to date: the latest version is %s\n", nameAndVersion(old), text.Safe(latest.Origin.Version))
	return err
}

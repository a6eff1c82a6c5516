package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/plugins/catalogue/builtin"
	"github.com/sfccheck/sfccheck/registry"
)

// callPatience is how long a plugin from elsewhere may take over one call.
const callPatience = 20 * time.Second

func pluginFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "plugin-dir", Usage: "look for plugins in `FOLDER` first; may be repeated"},
		&cli.StringFlag{Name: "plugin-timeout", Usage: "give a plugin `TIME` to start, and for each call"},
	}
}

func (c *call) pluginFolders() []string { return c.flags.StringSlice("plugin-dir") }

// A curveKind is how a curve is served.
type curveKind int

const (
	builtInCurve   curveKind = iota // by this program, in another process
	pluginCurve                     // by a program from elsewhere
	modelFileCurve                  // from a file where plugins lie
	catalogueCurve                  // from a file that is compiled in
)

// A namedCurve is what a name may lead to. Only the first two kinds can be started.
type namedCurve struct {
	registry.Executable
	kind curveKind
}

func (n namedCurve) isModelFile() bool { return n.kind == modelFileCurve || n.kind == catalogueCurve }

// namedCurves lists all curves in the order of the search. Of several with one name, the
// first counts.
func namedCurves(folders []string) ([]namedCurve, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, undecided("cannot find this program, which serves the built-in curves: %w", err)
	}
	files, err := curvefile.Discover(folders...)
	all := builtInCurves(self)
	for _, f := range files {
		n := namedCurve{registry.Executable{Name: f.Name, Path: f.Path}, pluginCurve}
		if f.Kind == curvefile.Model {
			n.kind = modelFileCurve
		}
		all = append(all, n)
	}
	return withCatalogue(all), err
}

func builtInCurves(self string) (all []namedCurve) {
	for _, curve := range builtin.Curves() {
		e := registry.Executable{Name: curve.Name, Path: self, Args: []string{"plugin", "serve", curve.Name}}
		all = append(all, namedCurve{e, builtInCurve})
	}
	return all
}

// withCatalogue adds the catalogue's curves whose names are free. So a curve that joins the
// catalogue changes nothing for a user who has one of that name.
func withCatalogue(all []namedCurve) []namedCurve {
	for _, name := range catalogue.Names() {
		if !slices.ContainsFunc(all, func(n namedCurve) bool { return n.Name == name }) {
			all = append(all, namedCurve{registry.Executable{Name: name}, catalogueCurve})
		}
	}
	return all
}

// findCurve returns the curve of a name, and warns of others that it hides.
func (c *call) findCurve(name string) (namedCurve, error) {
	all, err := namedCurves(c.pluginFolders())
	if err != nil {
		return namedCurve{}, err
	}
	var names []string
	var named []namedCurve
	for _, n := range all {
		names = append(names, n.Name)
		if n.Name == name {
			named = append(named, n)
		}
	}
	if named == nil {
		hint := cmp.Or(text.Suggest(name, names), "to see the curves, run: sfccheck list")
		if info, err := os.Stat(name); err == nil && info.IsDir() {
			hint = "that is a folder; name a file in it"
		}
		return namedCurve{}, fmt.Errorf("there is no file or curve %s; %s", text.Quote(name), hint)
	}
	for _, hidden := range named[1:] {
		warnOfClash(named[0].Executable, hidden.Executable)
	}
	return named[0], nil
}

func warnOfClash(used, hidden registry.Executable) {
	fmt.Fprintf(os.Stderr, "sfccheck: warning: the names of two plugins clash: %s (%s) is used, and hides %s\n", used.Name, used, hidden)
}

// origin returns where a curve was installed from, and refuses one that has changed since.
func (n namedCurve) origin() (curvefile.Origin, error) {
	if n.kind == builtInCurve || n.kind == catalogueCurve {
		return curvefile.Origin{Version: version()}, nil
	}
	record, err := curvefile.Check(n.Path)
	if err != nil {
		return curvefile.Origin{}, &registry.Failure{Executable: n.Executable, Cause: err}
	}
	return record.Origin, nil
}

// readCurveFile reads the model of a curve that is a model file.
func (c *call) readCurveFile(n namedCurve, read func(r io.Reader, name string) (*model.Model, error)) (*model.Model, error) {
	if n.kind == catalogueCurve {
		file, err := catalogue.File(n.Name)
		if err != nil {
			return nil, err
		}
		return read(bytes.NewReader(file), n.Name+".toml")
	}
	if _, err := n.origin(); err != nil {
		return nil, err
	}
	return readInput(c, n.Path, read)
}

// stop ends a plugin. A temporary folder that stays behind does not change what the
// plugin has answered, so it is only worth a warning.
func stop(p *registry.Plugin) {
	if err := p.Close(); err != nil {
		fmt.Fprintln(os.Stderr, "sfccheck: warning: cleaning up after a plugin:", err)
	}
}

// start runs a plugin. The built-in ones may take as long as their work needs.
func (c *call) start(e registry.Executable, patience time.Duration) (*registry.Plugin, error) {
	if c.flags.IsSet("plugin-timeout") {
		patience = c.pluginTimeout
	} else if e.Args != nil {
		patience = 0
	}
	return registry.Start(c.ctx, e, patience)
}

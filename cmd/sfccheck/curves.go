package main

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/builtin"
	"github.com/sfccheck/sfccheck/internal/text"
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

// executables lists the built-in curves, which this program serves, and then all
// others. Of several with one name, the first counts.
func executables(folders []string) ([]registry.Executable, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, undecided("cannot find this program, which serves the built-in curves: %w", err)
	}
	others, err := registry.Discover(folders...)
	return append(builtInExecutables(self), others...), err
}

func builtInExecutables(self string) (all []registry.Executable) {
	for _, curve := range builtin.Curves() {
		all = append(all, registry.Executable{Name: curve.Name, Path: self, Args: []string{"plugin", "serve", curve.Name}})
	}
	return all
}

// findCurve returns the plugin of a name, and warns of others that it hides.
func (c *call) findCurve(name string) (registry.Executable, error) {
	all, err := executables(c.pluginFolders())
	if err != nil {
		return registry.Executable{}, err
	}
	var names []string
	var named []registry.Executable
	for _, e := range all {
		names = append(names, e.Name)
		if e.Name == name {
			named = append(named, e)
		}
	}
	if named == nil {
		hint := cmp.Or(text.Suggest(name, names), "to see the curves, run: sfccheck list")
		if info, err := os.Stat(name); err == nil && info.IsDir() {
			hint = "that is a folder; name a file in it"
		}
		return registry.Executable{}, fmt.Errorf("there is no file or curve %s; %s", text.Quote(name), hint)
	}
	for _, hidden := range named[1:] {
		warnOfClash(named[0], hidden)
	}
	return named[0], nil
}

func warnOfClash(used, hidden registry.Executable) {
	fmt.Fprintf(os.Stderr, "sfccheck: warning: the names of two plugins clash: %s (%s) is used, and hides %s\n", used.Name, used, hidden)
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

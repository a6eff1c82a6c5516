package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/signal"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/scaffold"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/plugins/catalogue/builtin"
	"github.com/sfccheck/sfccheck/registry"
)

func pluginCommand() *cli.Command {
	return &cli.Command{
		Name:  "plugin",
		Usage: "write, install, update or remove a curve plugin",
		Description: "A plugin is a program, and runs with all your rights. Install only what you trust.\n\n" +
			"Example: sfccheck plugin new mycurve",
		Action: unknownCommand, OnUsageError: usageError,
		Subcommands: []*cli.Command{
			command(&cli.Command{
				Name: "new", Usage: "write a Go module for a new plugin", ArgsUsage: "NAME",
				Description: "The module builds and passes audit as it is, and its test runs the same audit.\n\n" +
					"Example: sfccheck plugin new mycurve --from mycurve.toml",
				Flags: []cli.Flag{
					&cli.StringFlag{Name: "from", Value: "hilbert", Usage: "start from `MODEL`"},
					&cli.StringFlag{Name: "dir", Usage: "write into `FOLDER`", DefaultText: registry.FilePrefix + "NAME"},
					&cli.StringFlag{Name: "module", Usage: "give the module the `PATH` at which you will publish it", DefaultText: registry.FilePrefix + "NAME"},
					&cli.StringFlag{Name: "source", Usage: "build against the copy of sfccheck's source in `FOLDER`"},
				},
			}, 1, 1, newPlugin),
			installCommand(), updateCommand(),
			command(&cli.Command{
				Name: "remove", Usage: "remove an installed plugin", ArgsUsage: "NAME",
				Description: "Example: sfccheck plugin remove moore",
			}, 1, 1, removePlugin),
			{Name: "serve", Hidden: true, Action: serveBuiltIn},
		},
	}
}

func builtIn(name string) (registry.Curve, bool) {
	curves := builtin.Curves()
	if i := slices.IndexFunc(curves, func(c registry.Curve) bool { return c.Name == name }); i >= 0 {
		return curves[i], true
	}
	return registry.Curve{}, false
}

// serveBuiltIn is what the host starts for a built-in curve.
func serveBuiltIn(c *cli.Context) error {
	curve, ok := builtIn(c.Args().First())
	if !ok {
		return fmt.Errorf("there is no built-in curve %s", text.Quote(c.Args().First()))
	}
	curve.Version = version()
	signal.Reset() // a plugin has nothing to clean up
	registry.Serve(curve)
	return nil
}

func checkNotBuiltIn(name string) error {
	if _, taken := builtIn(name); taken {
		return fmt.Errorf("the name %s would clash with the built-in curve, which always comes first; choose another", name)
	}
	return nil
}

func newPlugin(c *call) error {
	name := strings.TrimPrefix(c.args[0], registry.FilePrefix)
	if err := errors.Join(registry.CheckName(name), checkNotBuiltIn(name)); err != nil {
		return err
	}
	r, err := c.loadSound(c.flags.String("from"))
	if err != nil {
		return err
	}
	folder := cmp.Or(c.flags.String("dir"), registry.FilePrefix+name)
	p := scaffold.Plugin{Name: name, Module: c.flags.String("module"), Model: r.Model, Source: c.flags.String("source")}
	steps, err := p.Write(folder)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "Wrote %s. Next:\n\n    cd %s\n    %s\n", text.Safe(folder), text.Shell(folder), strings.Join(steps, "\n    "))
	return err
}

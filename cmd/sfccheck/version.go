package main

import (
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"
)

func versionCommand() *cli.Command {
	return printingCommand(&cli.Command{Name: "version", Usage: "print the version or commit that was built"},
		func(*cli.Context) (string, error) { return "sfccheck version " + version() + "\n", nil })
}

// version returns the module's version. Built from a checkout, that is its tag, or a
// pseudo-version that ends in the commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return "0.0.0-unknown" // as under "go run", which records neither
}

// Command sfccheck proves or refutes that lookup tables find the neighbours of
// cells on a space-filling curve. Run "sfccheck help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/text"
)

func main() { os.Exit(int(run(os.Args))) }

func run(args []string) exitCode {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-interrupts
		signal.Stop(interrupts) // a second one ends the process at once
		cancel(errInterrupted)
	}()
	// A closed pipe then shows as a failed write, after which we clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	app := newApp()
	return complain(os.Stderr, app.RunContext(ctx, flagsFirst(app, args)))
}

func newApp() *cli.App {
	return &cli.App{
		Name:    "sfccheck",
		Usage:   "prove that lookup tables find the neighbours on a space-filling curve",
		Version: version(),
		Description: "MODEL is a TOML file, - for standard input, or a curve such as hilbert or peano:d=3,k=5.\nStart with\n\n" +
			"   sfccheck verify hilbert\n\n" +
			"Exit status: 0 holds or done, 1 a violation, 2 unusable input, 3 undecided.",
		UsageText: "sfccheck COMMAND [options] MODEL...",
		Commands: []*cli.Command{
			verifyCommand(), neighborsCommand(), tablesCommand(), compareCommand(),
			listCommand(), exportCommand(), auditCommand(), pluginCommand(), benchCommand(), renderCommand(),
			genCommand(), repairCommand(), inferCommand(), vectorsCommand(),
		},
		DisableSliceFlagSeparator: true, // a folder's name may hold a comma
		Action:                    unknownCommand,
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // complain prints, and run exits
	}
}

// unknownCommand runs where no subcommand matches.
func unknownCommand(c *cli.Context) error {
	var names []string
	for _, command := range c.Command.VisibleCommands() {
		names = append(names, command.Name)
	}
	switch word := c.Args().First(); {
	case word == "":
		c.App.Writer = os.Stderr
		return errors.Join(cli.ShowSubcommandHelp(c), exitUnusable)
	case strings.HasSuffix(word, ".toml"):
		return fmt.Errorf("a command must come first; try: sfccheck verify %s", text.Safe(word))
	default:
		return fmt.Errorf("there is no command %s; %s", text.Quote(word), text.Choices(word, names))
	}
}

// version is the module's, if it was installed by version.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.Contains(info.Main.Version, "-") {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return "0.1.0-dev"
}

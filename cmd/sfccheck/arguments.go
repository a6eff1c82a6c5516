package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

var flagLike = regexp.MustCompile(`^--?[^\d.-]`)

// flagsFirst moves a command's flags ahead of its arguments, since cli stops
// looking for flags at the first argument.
func flagsFirst(app *cli.App, args []string) []string {
	if args[len(args)-1] == completeFlag {
		return []string{args[0], completeFlag} // so that no command runs; complete reads the rest
	}
	if len(args) > 2 && args[1] == "help" { // cli would stop at the first word
		if command, words := findCommand(app, args[2:]); command != nil {
			return slices.Concat(args[:1], args[2:2+words], []string{"--help"})
		}
	}
	args = commandFirst(app, args)
	command, words := findCommand(app, args[1:])
	words++
	if command == nil || command.Subcommands != nil {
		return args
	}

	var flags, rest []string
	for i := words; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == "--":
			rest = append(rest, args[i+1:]...)
			i = len(args)
		case !flagLike.MatchString(arg):
			rest = append(rest, arg)
		case arg == "-h" || arg == "--help":
			return slices.Concat(args[:words], []string{arg})
		case !takesValue(command, arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return slices.Concat(args[:words], []string{arg}) // cli says that the value is missing
		default:
			flags = append(flags, arg, args[i+1])
			i++
		}
	}
	return slices.Concat(args[:words], flags, []string{"--"}, rest)
}

// commandFirst moves flags that were given before the command's name to the end.
func commandFirst(app *cli.App, args []string) []string {
	if len(args) < 2 || !flagLike.MatchString(args[1]) || slices.Contains([]string{"-h", "--help", "-v", "--version"}, args[1]) {
		return args
	}
	for i := 1; i < len(args) && flagLike.MatchString(args[i]); i++ {
		if !strings.Contains(args[i], "=") {
			i++ // every flag that all commands share takes a value
		}
		if i+1 < len(args) && app.Command(args[i+1]) != nil {
			return slices.Concat(args[:1], args[i+1:], args[1:i+1])
		}
	}
	return args
}

func takesValue(command *cli.Command, arg string) bool {
	return slices.ContainsFunc(command.Flags, func(f cli.Flag) bool {
		_, isBool := f.(*cli.BoolFlag)
		return !isBool && slices.Contains(f.Names(), strings.TrimLeft(arg, "-"))
	})
}

// findCommand returns the command that some arguments start with, or nil, and the number
// of words in its name.
func findCommand(app *cli.App, args []string) (command *cli.Command, words int) {
	for within := app.Commands; words < len(args); words++ {
		i := slices.IndexFunc(within, func(c *cli.Command) bool { return c.HasName(args[words]) })
		if i < 0 {
			break
		}
		command, within = within[i], within[i].Subcommands
	}
	return command, words
}

package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/text"
)

var flagLike = regexp.MustCompile(`^--?[^\d.-]`)

// flagsFirst moves a command's flags ahead of its arguments, since cli stops
// looking for flags at the first argument.
func flagsFirst(app *cli.App, args []string) []string {
	args = commandFirst(app, args)
	var command *cli.Command
	words := 1
	for within := app.Commands; words < len(args); words++ {
		i := slices.IndexFunc(within, func(c *cli.Command) bool { return c.HasName(args[words]) })
		if i < 0 {
			break
		}
		command, within = within[i], within[i].Subcommands
	}
	if command == nil || command.Subcommands != nil {
		return args
	}

	var flags, rest []string
	for i := words; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			rest, i = append(rest, args[i+1:]...), len(args)
		case !flagLike.MatchString(arg):
			rest = append(rest, arg)
		case arg == "-h" || arg == "--help":
			return slices.Concat(args[:words], []string{arg})
		case !takesValue(command, arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return slices.Concat(args[:words], []string{arg}) // cli says that the value is missing
		default:
			flags, i = append(flags, arg, args[i+1]), i+1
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

// usageError replaces cli's page of help by one line.
func usageError(c *cli.Context, err error, _ bool) error {
	message := text.Safe(err.Error())
	if name, ok := strings.CutPrefix(message, "flag provided but not defined: -"); ok {
		var known []string
		for _, f := range c.Command.VisibleFlags() {
			known = append(known, "--"+f.Names()[0])
		}
		message = "there is no option --" + name
		if suggestion := text.Suggest("--"+name, known); suggestion != "" {
			return fmt.Errorf("%s; %s", message, suggestion)
		}
	}
	return misuse(c, "%s", message)
}

func misuse(c *cli.Context, format string, args ...any) error {
	return fmt.Errorf("%s; see: %s --help", fmt.Sprintf(format, args...), c.Command.HelpName)
}

// formatFlag offers the given formats, the first by default.
func formatFlag(formats ...string) cli.Flag {
	return &cli.StringFlag{
		Name: "format", Value: formats[0], Usage: "print as `FORMAT`: " + text.List(formats, "or"),
		Action: func(_ *cli.Context, format string) error { return checkChoice("format", format, formats) },
	}
}

func checkChoice(what, choice string, choices []string) error {
	if !slices.Contains(choices, choice) {
		return fmt.Errorf("there is no %s %s; %s", what, text.Quote(choice), text.Choices(choice, choices))
	}
	return nil
}

func levelFlag() cli.Flag {
	return &cli.StringFlag{Name: "level", Aliases: []string{"l"}, Usage: "the level `L`, where the root is level 0"}
}

// integerFlag reads a required flag in decimal; cli would read 010 as octal.
func integerFlag(c *cli.Context, name string) (int, error) {
	if c.String(name) == "" {
		return 0, misuse(c, "--%s is missing", name)
	}
	n, err := strconv.Atoi(c.String(name))
	if err != nil || n < 0 {
		return 0, fmt.Errorf("--%s takes a whole number from 0 up, not %s", name, text.Quote(c.String(name)))
	}
	return n, nil
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func commaList(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return r == ',' || r == ' ' })
}

// levelsFlag reads levels and ranges of them, such as 1,4..6, into a sorted list.
func levelsFlag(c *cli.Context, name string) (levels []int, err error) {
	const deepest = 64
	for _, item := range commaList(c.String(name)) {
		s, ok := parseSpan(item)
		if !ok || s.first > s.last || s.last > deepest {
			return nil, fmt.Errorf("--%s takes levels from 0 to %d, such as 2,3 or 1..4, not %s", name, deepest, text.Quote(item))
		}
		for level := s.first; level <= s.last; level++ {
			levels = append(levels, int(level))
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels), nil
}

// A span is the numbers from first to last, inclusive.
type span struct{ first, last uint64 }

// parseSpan reads a number, or two with ".." between.
func parseSpan(s string) (span, bool) {
	from, to, isRange := strings.Cut(s, "..")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.ParseUint(from, 10, 64)
	last, errLast := strconv.ParseUint(to, 10, 64)
	return span{first, last}, errFirst == nil && errLast == nil
}

func seedFlag() cli.Flag {
	return &cli.StringFlag{Name: "seed", Value: "0", Usage: "choose the random cells by the number `N`"}
}

// numberFlag is like integerFlag, for all of 64 bits.
func numberFlag(c *cli.Context, name string) (uint64, error) {
	n, err := strconv.ParseUint(c.String(name), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("--%s takes a whole number from 0 to 2^64-1, not %s", name, text.Quote(c.String(name)))
	}
	return n, nil
}

// durationFlag reads a duration such as 1m30s, or a number of seconds. It is 0 if
// the flag is not given.
func durationFlag(c *cli.Context, name string) (time.Duration, error) {
	if !c.IsSet(name) {
		return 0, nil
	}
	s := c.String(name)
	timeout, err := time.ParseDuration(s)
	if err != nil {
		timeout, err = time.ParseDuration(s + "s")
	}
	if err != nil || timeout < 0 {
		return 0, fmt.Errorf("--%s takes a duration such as 30s or 5m, not %s", name, text.Quote(s))
	}
	return timeout, nil
}

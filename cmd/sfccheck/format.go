package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/text"
)

// formatFlag offers the given formats. The first is the default.
func formatFlag(formats ...string) cli.Flag {
	return choiceFlag{&cli.StringFlag{
		Name: "format", Usage: "print as `FORMAT`: " + text.List(formats, "or"), DefaultText: "by the ending of -o, else " + formats[0],
		Action: func(_ *cli.Context, format string) error { return checkChoice("format", format, formats) },
	}, formats}
}

// formatsOf returns what a command's --format takes, or nil if it has no such option.
func formatsOf(command *cli.Command) []string { return flagValues(command, "format") }

// formatOfEnding returns the format that a file's ending would name.
func formatOfEnding(path string) string {
	name := strings.ToLower(path)
	switch {
	case strings.HasSuffix(name, ".sarif.json"):
		return "sarif"
	case strings.HasSuffix(name, ".htm"):
		return "html"
	}
	return strings.TrimPrefix(filepath.Ext(name), ".")
}

// chooseFormat returns the format that --format names, else the one that the ending of -o
// names, else the default. It is "" for a command that has only one.
func chooseFormat(flags *cli.Context) string {
	formats := formatsOf(flags.Command)
	ending := formatOfEnding(flags.String("output"))
	switch {
	case flags.IsSet("format"):
		return flags.String("format")
	case slices.Contains(formats, ending):
		return ending
	case formats == nil:
		return ""
	}
	return formats[0]
}

// refuseTerminal keeps a binary format off the screen.
func (c *call) refuseTerminal() error {
	if slices.Contains([]string{"npy", "npz", "png", "pdf"}, c.format) && c.out.isTerminal() {
		return misuse(c.flags, "%s is binary; name a file with -o", c.format)
	}
	return nil
}

// warnOfEnding warns if the ending of -o promises a format that only other commands write.
func (c *call) warnOfEnding() {
	path := c.flags.String("output")
	ending := formatOfEnding(path)
	writesEnding := func(command *cli.Command) bool { return slices.Contains(formatsOf(command), ending) }
	if c.flags.IsSet("format") || ending == c.format || !slices.ContainsFunc(c.flags.App.Commands, writesEnding) {
		return
	}
	warning := fmt.Sprintf("%s has no format %s, so %s gets ", c.flags.Command.Name, ending, text.Safe(path))
	if c.format == "" {
		warning += "its usual output"
	} else {
		warning += c.format + "; its formats are " + text.List(formatsOf(c.flags.Command), "and")
	}
	fmt.Fprintln(os.Stderr, "sfccheck: warning:", warning)
}

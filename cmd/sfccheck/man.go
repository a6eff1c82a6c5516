package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

func manCommand() *cli.Command {
	return printingCommand(&cli.Command{
		Name:        "man",
		Usage:       "print the man page",
		Description: "Example: sfccheck man | man -l -",
	}, func(*cli.Context) (string, error) { return manPage() })
}

// manPage has cli write the page, which leaves out a command's arguments and description
// unless they are its usage text.
func manPage() (string, error) {
	app := newApp()
	var describe func(parent string, commands []*cli.Command)
	describe = func(parent string, commands []*cli.Command) {
		for _, c := range commands {
			c.Name = strings.TrimSpace(parent + " " + c.Name)
			c.Aliases = nil
			c.UsageText = strings.TrimSpace("sfccheck "+c.Name+" "+c.ArgsUsage) + "\n\n" + cmp.Or(c.Description, " ")
			c.Flags = slices.DeleteFunc(c.Flags, isCommonFlag)
			describe(c.Name, c.Subcommands)
		}
	}
	describe("", app.Commands)
	app.Flags = commonFlags()
	app.Description = strings.ReplaceAll(app.Description, "\n   ", "\n    ") // an example, in Markdown
	cli.MarkdownDocTemplate = manTemplate
	return app.ToManWithSection(1)
}

// manTemplate takes the place of cli's, whose synopsis lists the flags and no command.
const manTemplate = `% {{.App.Name}} {{.SectionNum}}

# NAME

{{.App.Name}} - {{.App.Usage}}

# SYNOPSIS

**{{.App.Name}}** *COMMAND* [*OPTIONS*] [*ARGUMENTS*]

# DESCRIPTION

{{.App.Description}}

# OPTIONS OF MOST COMMANDS
{{range .GlobalArgs}}
{{.}}{{end}}

# COMMANDS
{{range .Commands}}
{{.}}{{end}}`

func isCommonFlag(f cli.Flag) bool {
	return slices.ContainsFunc(commonFlags(), func(common cli.Flag) bool { return common.Names()[0] == f.Names()[0] })
}

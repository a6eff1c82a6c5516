package main

import (
	"embed"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

//go:embed completions
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish"}

// completeFlag is cli's. A script puts it after the words up to the cursor, of which the
// last may be empty.
const completeFlag = "--generate-bash-completion"

func completionCommand() *cli.Command {
	return printingCommand(&cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: "It completes commands, options, formats, files and the names of curves.\n\n" +
			"Example: source <(sfccheck completion bash)\n" +
			"         sfccheck completion fish | source",
	}, func(c *cli.Context) (string, error) {
		if err := checkChoice("shell", c.Args().First(), shells); err != nil {
			return "", err
		}
		script, err := completionScripts.ReadFile("completions/sfccheck." + c.Args().First())
		return string(script), err
	})
}

// complete prints what the word at the cursor may become, a line each. The scripts add
// the files.
func complete(c *cli.Context) {
	words := os.Args[1 : len(os.Args)-1]
	if len(words) == 0 {
		words = []string{""}
	}
	before, word := words[:len(words)-1], words[len(words)-1]
	for _, candidate := range candidates(c.App, before, word) {
		if strings.HasPrefix(candidate, word) {
			fmt.Fprintln(c.App.Writer, candidate)
		}
	}
}

func candidates(app *cli.App, before []string, word string) []string {
	if len(before) > 0 && before[0] == "help" {
		before = before[1:]
	}
	command, _ := findCommand(app, before)
	switch {
	case command == nil:
		return commandNames(app.VisibleCommands())
	case command.Subcommands != nil:
		return commandNames(command.VisibleCommands())
	case strings.HasPrefix(word, "-"):
		return flagNames(command)
	case takesValue(command, before[len(before)-1]) && strings.HasPrefix(before[len(before)-1], "-"):
		return flagValues(command, strings.TrimLeft(before[len(before)-1], "-"))
	case command.ArgsUsage == "SHELL":
		return shells
	case strings.Contains(command.ArgsUsage, "MODEL"):
		return curveNames()
	}
	return nil
}

func commandNames(commands []*cli.Command) (names []string) {
	for _, c := range commands {
		names = append(names, c.Name)
	}
	return names
}

func flagNames(command *cli.Command) (names []string) {
	for _, f := range command.VisibleFlags() {
		names = append(names, "--"+f.Names()[0])
	}
	return names
}

func flagValues(command *cli.Command, name string) []string {
	if name == "require" {
		return propertyNames()
	}
	for _, f := range command.Flags {
		if choice, ok := f.(choiceFlag); ok && choice.Name == name {
			return choice.choices
		}
	}
	return nil
}

// curveNames starts no plugin.
func curveNames() (names []string) {
	all, _ := namedCurves(nil) // with an error there is less to offer, and nowhere to say so
	for _, e := range all {
		names = append(names, e.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/text"
)

// usageError replaces cli's page of help by one line.
func usageError(c *cli.Context, err error, _ bool) error {
	message := text.Safe(err.Error())
	if name, ok := strings.CutPrefix(message, "flag provided but not defined: -"); ok {
		message = "there is no option --" + name
		if suggestion := text.Suggest("--"+name, flagNames(c.Command)); suggestion != "" {
			return fmt.Errorf("%s; %s", message, suggestion)
		}
	}
	return misuse(c, "%s", message)
}

func misuse(c *cli.Context, format string, args ...any) error {
	return fmt.Errorf("%s; see: %s --help", fmt.Sprintf(format, args...), c.Command.HelpName)
}

// A choiceFlag is a flag that knows its values, for completion.
type choiceFlag struct {
	*cli.StringFlag
	choices []string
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
	from, to := cutRange(s)
	first, errFirst := strconv.ParseUint(from, 10, 64)
	last, errLast := strconv.ParseUint(to, 10, 64)
	return span{first, last}, errFirst == nil && errLast == nil
}

// cutRange returns the two ends of "a..b", or else s twice.
func cutRange(s string) (from, to string) {
	if from, to, isRange := strings.Cut(s, ".."); isRange {
		return from, to
	}
	return s, s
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

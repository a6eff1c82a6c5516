package report

import (
	"fmt"

	"github.com/sfccheck/sfccheck/checker"
)

// conditionHelp says what to do where a condition fails.
var conditionHelp = map[string]string{
	"P1": "Check that each child lists its points in the same order as its state does, and that none is rounded. A shape that really differs needs a state of its own.",
	"P2": "Look for a repeated or mistyped point. A cell in dimension d needs at least d+1 points.",
	"R1": "Give each way that a cell can be turned or mirrored a state of its own. The command sfccheck repair does that.",
	"R2": "Check the child's points for a slip or a rounded fraction. If it is meant to stick out and the tables are sound, use --accept-sound-tables.",
	"R3": "Check the points of both cells, and cut the cells so that corners meet corners, also across their parents' facets.",
}

func sarifRules() []sarifRule {
	rule := func(id, short, full, help string) sarifRule {
		return sarifRule{id, plain(short), plain(full), plain(help)}
	}
	rules := []sarifRule{
		rule("input", "The model can be read.", "The file is valid TOML, describes a tree of cells and is within the limits.",
			"The message says what is wrong at this place. The format is described in docs/model-format.md."),
		rule("undecided", "The check finishes.", "A time-out or a limit kept a condition or a property from being decided.",
			"Give the check more time with --timeout, or make the model smaller."),
	}
	for name := range new(checker.Report).Conditions() {
		rules = append(rules, rule(name, sentence(meaning[name]),
			fmt.Sprintf("On every level, %s. This is condition %s of the five under which lookup tables find the right neighbours.", meaning[name], name),
			conditionHelp[name]+" To see the cells, run: sfccheck render --condition "+name+" -o fault.svg MODEL"))
	}
	for _, p := range properties {
		rules = append(rules, rule(p.name, sentence(p.meaning),
			fmt.Sprintf("The property %s says that, on every level, %s. It does not count for regularity.", p.name, p.meaning),
			fmt.Sprintf("Where it fails, %s. Check the order and the states of the children, or leave %s out of --require.", p.denial, p.name)))
	}
	return rules
}

package registry

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Parameter is one of its Choices or, if it has none, an integer from Min to Max.
type Parameter struct {
	Name, Summary, Default string
	Choices                []string
	Min, Max               int
}

// Int returns a parameter for an integer from least to most.
func Int(name, summary string, byDefault, least, most int) Parameter {
	return Parameter{Name: name, Summary: summary, Default: strconv.Itoa(byDefault), Min: least, Max: most}
}

// Choice returns a parameter for one of some words.
func Choice(name, summary, byDefault string, others ...string) Parameter {
	return Parameter{Name: name, Summary: summary, Default: byDefault, Choices: append([]string{byDefault}, others...)}
}

// fold lets "SemiLocal" stand for "semi-local".
func fold(word string) string {
	return strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(strings.TrimSpace(word)))
}

// parse returns a value in the spelling that the plugin expects.
func (p Parameter) parse(value string) (string, error) {
	if len(p.Choices) == 0 {
		n, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || n < p.Min || n > p.Max {
			return "", fmt.Errorf("%s must be a whole number from %d to %d, not %s", p.Name, p.Min, p.Max, text.Name(text.Clip(value, 40)))
		}
		return strconv.Itoa(n), nil
	}
	if slices.Contains(p.Choices, value) {
		return value, nil
	}
	if i := slices.IndexFunc(p.Choices, func(choice string) bool { return fold(choice) == fold(value) }); i >= 0 {
		return p.Choices[i], nil
	}
	return "", fmt.Errorf("%s must be %s, not %s", p.Name, text.Clip(text.Safe(text.List(p.Choices, "or")), 200), text.Quote(value))
}

// Arguments holds a value, within its range, for each parameter of a curve.
type Arguments struct{ values map[string]string }

// Choice returns the value of a parameter. It panics if the curve has none of that name.
func (a Arguments) Choice(name string) string {
	if a.values == nil {
		panic(misuse.Zero("Arguments", "Curve.Arguments"))
	}
	value, ok := a.values[name]
	if !ok {
		panic("registry: the curve has no parameter " + strconv.Quote(name))
	}
	return value
}

// Int returns the value of an integer parameter. It panics if the curve has none
// of that name.
func (a Arguments) Int(name string) int {
	n, err := strconv.Atoi(a.Choice(name))
	if err != nil {
		panic("registry: the parameter " + strconv.Quote(name) + " is no integer")
	}
	return n
}

// Arguments reads a list such as "d=3,k=5", which may be empty. Parameters that it
// leaves out get their defaults.
func (c *Curve) Arguments(list string) (Arguments, error) {
	if c == nil {
		return Arguments{}, errors.New("the Curve is nil")
	}
	given := map[string]string{}
	for item := range strings.SplitSeq(list, ",") {
		if strings.TrimSpace(item) == "" {
			continue
		}
		name, value, isPair := strings.Cut(item, "=")
		i := slices.IndexFunc(c.Parameters, func(p Parameter) bool { return fold(p.Name) == fold(name) })
		switch {
		case len(c.Parameters) == 0:
			return Arguments{}, fmt.Errorf("%s takes no parameters", c.Name)
		case !isPair:
			return Arguments{}, fmt.Errorf("%s is no parameter with a value; write them as in %s:%s=%s",
				text.Quote(item), c.Name, c.Parameters[0].Name, text.Safe(c.Parameters[0].Default))
		case i < 0:
			return Arguments{}, fmt.Errorf("there is no parameter %s; %s", text.Quote(name), text.Choices(name, c.parameterNames()))
		}
		if _, repeated := given[c.Parameters[i].Name]; repeated {
			return Arguments{}, fmt.Errorf("%s is given twice", c.Parameters[i].Name)
		}
		given[c.Parameters[i].Name] = value
	}
	return c.complete(given)
}

func (c *Curve) parameterNames() (names []string) {
	for _, p := range c.Parameters {
		names = append(names, p.Name)
	}
	return names
}

// complete checks the given values, and adds the defaults.
func (c *Curve) complete(given map[string]string) (Arguments, error) {
	a := Arguments{map[string]string{}}
	for _, p := range c.Parameters {
		value, ok := given[p.Name]
		if !ok {
			value = p.Default
		}
		var err error
		a.values[p.Name], err = p.parse(value)
		if err != nil {
			return Arguments{}, err
		}
	}
	return a, nil
}

// label writes the curve as a user would ask for it, without the defaults.
func (c *Curve) label(a Arguments) string {
	label, separator := c.Name, ":"
	for _, p := range c.Parameters {
		if value, ok := a.values[p.Name]; ok && value != p.Default {
			label, separator = label+separator+p.Name+"="+value, ","
		}
	}
	return label
}

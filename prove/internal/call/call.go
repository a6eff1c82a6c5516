// Package call reads the line that says what a function is given and what it gives, such as
//
//	ok = step(level, position, facet, &u64[neighbor])
package call

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Call names a function, with its results and its arguments.
type Call struct {
	Function  string
	Results   []Item
	Arguments []Argument
}

// An Argument is one item, or a pointer to an array of them.
type Argument struct {
	Items []Item
	// Bits is the width of an array's entries, and 0 for an item that is passed by value.
	Bits int
	// IsOutput says that the function writes the array.
	IsOutput bool
}

// An Item is one number that goes in or comes out.
type Item struct {
	Role Role
	// Axis is that of a Coordinate, and for a Root the one after the last. Value is that of a Constant.
	Axis  int
	Value *big.Int
	// Bits is the width of the type that the call gives it, or 0. IsSigned says that the type has a sign.
	Bits     int
	IsSigned bool
	// Text is how the call writes it, without the type.
	Text string
}

// A Role is what an item means.
type Role uint8

// The roles.
const (
	Constant Role = iota
	Level
	Side
	Facet
	Position
	Coordinate
	Root
	Neighbor
	OK
	Ignored
)

var (
	inputRoles  = map[string]Role{"level": Level, "side": Side, "facet": Facet, "position": Position}
	outputRoles = map[string]Role{"position": Position, "neighbor": Neighbor, "neighbour": Neighbor, "ok": OK, "_": Ignored}

	wholeCall = text.Pattern(`^\s*(?:([^=()]*)=)?\s*([^\s=()]+)\s*\(([^()]*)\)\s*;?\s*$`)
	typedItem = text.Pattern(`^([iu])(8|16|32|64)\s+(\S+)$`)
	array     = text.Pattern(`^(&?)\s*([^\s\[\]]*)\s*\[([^\[\]]*)\]$`)
)

// Parse reads a call. Its coordinates are named as those of a grid with so many axes, which
// may be none. Beside them it may name a root, if the model has several.
func Parse(line string, dimension, roots int) (Call, error) {
	parts := wholeCall().FindStringSubmatch(line)
	if parts == nil {
		return Call{}, errors.New("it must read like position = encode(level, x, y)")
	}
	p := parser{dimension, roots}
	c := Call{Function: parts[2]}
	var err error
	c.Results, err = p.items(parts[1], true)
	if err != nil {
		return Call{}, err
	}
	for _, field := range splitList(parts[3]) {
		argument, err := p.argument(field)
		if err != nil {
			return Call{}, err
		}
		c.Arguments = append(c.Arguments, argument)
	}
	return c, nil
}

// splitList cuts at the commas outside brackets.
func splitList(list string) (fields []string) {
	if strings.TrimSpace(list) == "" {
		return nil
	}
	start, inBrackets := 0, false
	for i, r := range list {
		switch {
		case r == '[' || r == ']':
			inBrackets = r == '['
		case r == ',' && !inBrackets:
			fields = append(fields, strings.TrimSpace(list[start:i]))
			start = i + 1
		}
	}
	return append(fields, strings.TrimSpace(list[start:]))
}

type parser struct{ dimension, roots int }

func (p parser) argument(field string) (a Argument, err error) {
	parts := array().FindStringSubmatch(field)
	if parts == nil {
		if strings.ContainsAny(field, "&*[]") {
			return a, fmt.Errorf("%s is no argument; write a pointer as u32[x, y] for inputs, or &u32[x] for outputs", text.Quote(field))
		}
		item, err := p.item(field, false)
		return Argument{Items: []Item{item}}, err
	}
	if !slices.Contains([]string{"u8", "u16", "u32", "u64"}, parts[2]) {
		return a, fmt.Errorf("in %s, the type must be u8, u16, u32 or u64", text.Quote(field))
	}
	a.IsOutput = parts[1] == "&"
	a.Bits, _ = strconv.Atoi(parts[2][1:]) // it is one of the four
	a.Items, err = p.items(parts[3], a.IsOutput)
	if err == nil && a.Items == nil {
		err = fmt.Errorf("%s points to nothing", text.Quote(field))
	}
	if slices.ContainsFunc(a.Items, func(item Item) bool { return item.Bits != 0 }) {
		err = fmt.Errorf("in %s, the items have the array's type, and none of their own", text.Quote(field))
	}
	return a, err
}

func (p parser) items(list string, areOutputs bool) (items []Item, err error) {
	for _, field := range splitList(list) {
		item, err := p.item(field, areOutputs)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// item reads one that may have a type before it, as in "u16 x".
func (p parser) item(field string, isOutput bool) (Item, error) {
	parts := typedItem().FindStringSubmatch(field)
	if parts == nil {
		return p.bareItem(field, isOutput)
	}
	item, err := p.bareItem(parts[3], isOutput)
	item.Bits, _ = strconv.Atoi(parts[2]) // it is one of the four
	item.IsSigned = parts[1] == "i"
	return item, err
}

func (p parser) bareItem(name string, isOutput bool) (Item, error) {
	roles, what := inputRoles, "input"
	known := []string{"level", "side", "position", "facet"}
	if isOutput {
		roles, what = outputRoles, "output"
		known = []string{"position", "neighbor", "ok", "_"}
	}
	if role, isKnown := roles[name]; isKnown {
		return Item{Role: role, Text: name}, nil
	}
	if axis := text.AxisNumber(name, p.dimension); axis >= 0 {
		return Item{Role: Coordinate, Axis: axis, Text: name}, nil
	}
	if p.roots > 1 && p.dimension > 0 {
		if slices.Contains([]string{"root", "face", "tree"}, name) {
			return Item{Role: Root, Axis: p.dimension, Text: name}, nil
		}
		known = append(known, "root")
	}
	if n, isNumber := Number(name); isNumber && !isOutput {
		return Item{Role: Constant, Value: n, Text: name}, nil
	}
	if p.dimension == 0 && (name == "x" || name == "y") {
		return Item{}, errors.New("the model's cells are no cubes on a grid, so they have no coordinates; only their neighbours can be proved")
	}
	known = append(known, text.AxisNames(p.dimension)...)
	if !isOutput {
		known = append(known, "a number")
	}
	return Item{}, fmt.Errorf("%s is no %s; write %s", text.Quote(name), what, text.List(known, "or"))
}

// Number reads a whole number in decimal, or after 0x or 0b. A leading zero does not make it octal.
func Number(s string) (*big.Int, bool) {
	if n, isDecimal := new(big.Int).SetString(s, 10); isDecimal {
		return n, true
	}
	return new(big.Int).SetString(s, 0)
}

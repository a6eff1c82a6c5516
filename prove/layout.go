package prove

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/symbolic"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A layout says where each item of a call goes. The arrays lie in a page that is added to the
// memory for them. They start in its middle, since an allocator may write to a heap's two ends.
type layout struct {
	inputs, outputs slots
	// pointers holds, by parameter, where its array starts in the page, or 0.
	pointers   []uint32
	arrayBytes int
}

const (
	firstArray     = wasm.PageBytes / 2
	mostArrayBytes = wasm.PageBytes / 4
	// mostOutputs bounds the variables for what they hold before the call.
	mostOutputs = 64
)

// A slot is the place of an item.
type slot struct {
	call.Item
	// bits is the item's width, and carrierBits that of the parameter or result that holds it.
	bits, carrierBits int
	// address is that within the page. If it is 0, the item is the parameter or result with the index.
	address uint32
	index   int
}

type slots []slot

func (all slots) has(role call.Role) bool {
	return slices.ContainsFunc(all, func(s slot) bool { return s.Role == role })
}

func newLayout(c call.Call, signature wasm.Signature) (l layout, err error) {
	function := text.Safe(c.Function)
	switch {
	case len(c.Results) > 1 && signature.Results == nil && len(c.Arguments)+1 == len(signature.Params):
		return l, fmt.Errorf("%s returns nothing; a struct is returned through a pointer that comes first, as in %[1]s(&u32[x, y], …)", function)
	case len(c.Arguments) != len(signature.Params):
		return l, fmt.Errorf("it has %s, but %s takes %s", text.Count(len(c.Arguments), "argument"), function, describe(signature.Params))
	case c.Results != nil && len(c.Results) != len(signature.Results):
		return l, fmt.Errorf("it has %s, but %s returns %s", text.Count(len(c.Results), "result"), function, describe(signature.Results))
	}
	for i, item := range c.Results {
		if signature.Results[i].IntegerBits() == 0 {
			return l, fmt.Errorf("%s returns %v for %s, which is no integer", function, signature.Results[i], item.Text)
		}
		l.outputs = append(l.outputs, newScalar(item, signature.Results[i], i))
	}
	l.pointers = make([]uint32, len(c.Arguments))
	for i, argument := range c.Arguments {
		param := signature.Params[i]
		switch {
		case argument.Bits != 0 && param != wasm.I32:
			return l, fmt.Errorf("argument %d is a pointer, which is an i32, but %s takes %v there", i+1, function, param)
		case argument.Bits != 0:
			l.addArray(i, argument)
		case param.IntegerBits() == 0:
			return l, fmt.Errorf("%s takes %v for %s, which is no integer", function, param, argument.Items[0].Text)
		default:
			l.inputs = append(l.inputs, newScalar(argument.Items[0], param, i))
		}
	}
	for _, s := range slices.Concat(l.inputs, l.outputs) {
		if s.address == 0 && s.bits > s.carrierBits {
			return l, fmt.Errorf("it gives %s %d bits, but %s has an i32 there", s.Text, s.bits, function)
		}
	}
	if l.arrayBytes > mostArrayBytes || len(l.outputs) > mostOutputs {
		return l, fmt.Errorf("it has more than the limit of %d outputs, or of %s in arrays", mostOutputs, text.Count(mostArrayBytes, "byte"))
	}
	return l, nil
}

func newScalar(item call.Item, carrier wasm.Type, index int) slot {
	return slot{Item: item, bits: cmp.Or(item.Bits, carrier.IntegerBits()), carrierBits: carrier.IntegerBits(), index: index}
}

func describe(types []wasm.Type) string {
	if types == nil {
		return "none"
	}
	var names []string
	for _, t := range types {
		names = append(names, t.String())
	}
	return fmt.Sprintf("%d: %s", len(types), strings.Join(names, ", "))
}

// addArray leaves a gap after each array, so that code which writes a little past one does not
// hit the next.
func (l *layout) addArray(parameter int, argument call.Argument) {
	const alignment = 16
	l.pointers[parameter] = uint32(firstArray + l.arrayBytes)
	for _, item := range argument.Items {
		s := slot{Item: item, bits: argument.Bits, address: uint32(firstArray + l.arrayBytes)}
		if argument.IsOutput {
			l.outputs = append(l.outputs, s)
		} else {
			l.inputs = append(l.inputs, s)
		}
		l.arrayBytes += argument.Bits / 8
	}
	l.arrayBytes = (l.arrayBytes + 2*alignment - 1) / alignment * alignment
}

// fits reports whether a number can be written in so many bits, with or without a sign.
func fits(n *big.Int, bits int) bool {
	if n.Sign() < 0 {
		return new(big.Int).Not(n).BitLen() < bits
	}
	return n.BitLen() <= bits
}

// inBits returns a number that fits, in two's complement.
func inBits(n *big.Int, bits int) uint64 {
	return new(big.Int).And(n, new(big.Int).SetUint64(word.Mask(bits))).Uint64()
}

// A query is the inputs of one call, or of all at once.
type query[Number uint64 | word.Word] struct {
	level, facet int
	// cell is the coordinates, with the root after them if there are several, or else the position alone.
	cell []Number
	// before holds, by output, what it holds before the call if it lies in memory.
	before []Number
}

// splitRoot takes apart the cell of a query with coordinates.
func splitRoot[Number uint64 | word.Word](cell []Number, dimension int) (root Number, coordinates []Number) {
	if len(cell) > dimension {
		root = cell[dimension]
	}
	return root, cell[:dimension]
}

// asWords returns the query for the same one input.
func asWords(q query[uint64]) query[word.Word] {
	words := func(numbers []uint64) (all []word.Word) {
		for _, n := range numbers {
			all = append(all, word.Of(n))
		}
		return all
	}
	return query[word.Word]{q.level, q.facet, words(q.cell), words(q.before)}
}

// invocation returns the call for a query, given the address of the arrays' page.
func (c *Claim) invocation(q query[word.Word], page uint32) symbolic.Invocation {
	in := symbolic.Invocation{Function: c.function, Arguments: make([]word.Word, len(c.pointers))}
	for parameter, address := range c.pointers {
		in.Arguments[parameter] = word.Of(uint64(page + address))
	}
	for _, s := range c.inputs {
		var w word.Word
		switch s.Role {
		case call.Coordinate, call.Root, call.Position:
			w = q.cell[s.Axis]
		case call.Facet:
			w = word.Of(uint64(q.facet))
		default:
			w = word.Of(inBits(c.largest(s.Item, q.level), s.bits))
		}
		if s.IsSigned { // the function counts on its caller for that
			w = w.SignExtend(s.bits, s.carrierBits)
		}
		if s.address == 0 {
			in.Arguments[s.index] = w
		} else {
			in.Writes = append(in.Writes, symbolic.Write{Address: page + s.address, Bytes: s.bits / 8, Word: w})
		}
	}
	for i, s := range c.outputs {
		if s.address != 0 {
			in.Writes = append(in.Writes, symbolic.Write{Address: page + s.address, Bytes: s.bits / 8, Word: q.before[i]})
		}
	}
	return in
}

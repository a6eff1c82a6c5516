// Package word computes with machine words whose bits are functions of an input.
//
// A word that does not depend on the input stays a plain number, so such work costs
// no diagrams. A word of fewer than 64 bits has zeros above them.
package word

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

// Bits are those of a word, the lowest first.
type Bits = [64]bdd.Node

// A Word is immutable. The zero value is 0.
type Word struct {
	// number is the value if bits is nil, and otherwise the count of bits that may be set.
	number uint64
	bits   *Bits
}

// Of returns a constant.
func Of(n uint64) Word { return Word{number: n} }

// FromBits returns the word that keeps the given bits.
func FromBits(all *Bits) Word {
	length := len(all)
	for length > 0 && all[length-1] == bdd.False {
		length--
	}
	var n uint64
	for i, bit := range all[:length] {
		if !bit.IsConstant() {
			return Word{uint64(length), all}
		}
		n |= uint64(bit) << i
	}
	return Of(n)
}

// FromTruth returns the word that is 1 where f holds, and 0 elsewhere.
func FromTruth(f bdd.Node) Word {
	if f.IsConstant() {
		return Of(uint64(f))
	}
	return Word{1, &Bits{f}}
}

// Constant returns the word's value, if it does not depend on the input.
func (w Word) Constant() (uint64, bool) { return w.number, w.bits == nil }

// Len returns the number of bits above which all are 0.
func (w Word) Len() int {
	if w.bits == nil {
		return bits.Len64(w.number)
	}
	return int(w.number)
}

// Bit returns one of the 64 bits.
func (w Word) Bit(i int) bdd.Node {
	if w.bits == nil {
		return bdd.Node(w.number >> i & 1)
	}
	return w.bits[i]
}

// Diagrams returns the bits below Len, which must not be changed, or nil for a constant.
func (w Word) Diagrams() []bdd.Node {
	if w.bits == nil {
		return nil
	}
	return w.bits[:w.number]
}

// build returns the word with so many bits, which it asks for from the lowest up.
func build(length int, bit func(i int) bdd.Node) Word {
	all := new(Bits)
	for i := range length {
		all[i] = bit(i)
	}
	return FromBits(all)
}

// Mask returns the number whose lowest bits are set.
func Mask(width int) uint64 { return 1<<width - 1 }

// Field returns so many bits of w, from the given one up.
func (w Word) Field(from, width int) Word {
	switch {
	case w.bits == nil:
		return Of(w.number >> from & Mask(width))
	case from == 0 && w.Len() <= width:
		return w
	}
	return build(min(width, w.Len()-from), func(i int) bdd.Node { return w.bits[from+i] })
}

// Join returns the word whose fields, each of the given width, are the parts. The lowest
// comes first.
func Join(width int, parts ...Word) Word {
	return build(width*len(parts), func(i int) bdd.Node { return parts[i/width].Bit(i % width) })
}

// SignExtend repeats the highest of w's lowest bits, up to a larger width.
func (w Word) SignExtend(from, to int) Word {
	if w.bits == nil {
		return Of(uint64(signed(w.number, from)) & Mask(to))
	}
	return build(to, func(i int) bdd.Node { return w.bits[min(i, from-1)] })
}

// signed reads the lowest bits of n in two's complement.
func signed(n uint64, width int) int64 { return int64(n<<(64-width)) >> (64 - width) }

// Arithmetic works on words whose bits belong to one manager.
type Arithmetic struct{ *bdd.Manager }

// Select returns the word that is yes where a condition holds, and no elsewhere.
func (a Arithmetic) Select(condition bdd.Node, yes, no Word) Word {
	switch {
	case condition == bdd.True || yes == no:
		return yes
	case condition == bdd.False:
		return no
	}
	return build(max(yes.Len(), no.Len()), func(i int) bdd.Node { return a.If(condition, yes.Bit(i), no.Bit(i)) })
}

// NonZero returns where w is not 0.
func (a Arithmetic) NonZero(w Word) bdd.Node {
	if w.bits == nil {
		return truth(w.number != 0)
	}
	return a.Equal(w, Word{}).Not()
}

// Equal returns where two words are equal.
func (a Arithmetic) Equal(x, y Word) bdd.Node {
	// High bits mostly depend on fewer variables, so starting there keeps the conjunction small.
	equal := bdd.True
	for i := max(x.Len(), y.Len()) - 1; i >= 0 && equal != bdd.False; i-- {
		equal = a.And(equal, a.Xor(x.Bit(i), y.Bit(i)).Not())
	}
	return equal
}

// Less returns where x < y, without sign.
func (a Arithmetic) Less(x, y Word) bdd.Node {
	less, equal := bdd.False, bdd.True
	for i := max(x.Len(), y.Len()) - 1; i >= 0 && equal != bdd.False; i-- {
		differs := a.And(equal, a.Xor(x.Bit(i), y.Bit(i)))
		less = a.Or(less, a.And(differs, y.Bit(i)))
		equal = a.And(equal, differs.Not())
	}
	return less
}

func truth(holds bool) bdd.Node {
	if holds {
		return bdd.True
	}
	return bdd.False
}

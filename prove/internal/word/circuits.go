package word

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

// Each operation here is the circuit that a processor would have, with diagrams for wires.

type node = bdd.Node

func (a Arithmetic) add(width int, x, y Word) Word {
	carry := bdd.False
	length := min(width, max(x.Len(), y.Len())+1)
	return build(length, func(i int) node {
		differ := a.Xor(x.Bit(i), y.Bit(i))
		sum := a.Xor(differ, carry)
		if i+1 < length {
			carry = a.If(differ, carry, x.Bit(i))
		}
		return sum
	})
}

func (a Arithmetic) subtract(width int, x, y Word) Word {
	borrow := bdd.False
	return build(width, func(i int) node {
		differ := a.Xor(x.Bit(i), y.Bit(i))
		difference := a.Xor(differ, borrow)
		if i+1 < width {
			borrow = a.If(differ, y.Bit(i), borrow)
		}
		return difference
	})
}

// onesThatMayBeSet counts the bits that are not always 0.
func (w Word) onesThatMayBeSet() (count int) {
	for i := range w.Len() {
		if w.Bit(i) != bdd.False {
			count++
		}
	}
	return count
}

func (a Arithmetic) multiply(width int, x, y Word) Word {
	if x.bits == nil || y.bits != nil && x.onesThatMayBeSet() < y.onesThatMayBeSet() {
		x, y = y, x
	}
	if negated := -y.number & Mask(width); y.bits == nil && bits.OnesCount64(negated)+1 < bits.OnesCount64(y.number) {
		return a.subtract(width, Word{}, a.multiply(width, x, Of(negated)))
	}
	var product Word
	for i := range y.Len() {
		if y.Bit(i) != bdd.False {
			product = a.add(width, product, a.Select(y.Bit(i), shiftBy(Shl, width, x, i), Word{}))
		}
	}
	return product
}

// Divide returns the quotient and the remainder, without sign. Where y is 0, both are some word.
func (a Arithmetic) Divide(x, y Word) (quotient, remainder Word) {
	if y.bits == nil && bits.OnesCount64(y.number) == 1 {
		distance := bits.TrailingZeros64(y.number)
		return x.Field(distance, 64), x.Field(0, distance)
	}
	// The remainder is never more than the bits of x so far, so doubling it cannot overflow.
	quotientBits := new(Bits)
	for i := x.Len() - 1; i >= 0; i-- {
		below := remainder
		remainder = build(min(64, below.Len()+1), func(k int) node {
			if k == 0 {
				return x.Bit(i)
			}
			return below.Bit(k - 1)
		})
		quotientBits[i] = a.Less(remainder, y).Not()
		if quotientBits[i] != bdd.False {
			remainder = a.Select(quotientBits[i], a.subtract(y.Len(), remainder, y), remainder)
		}
	}
	return FromBits(quotientBits), remainder
}

func (a Arithmetic) divideWithSign(op Operator, width int, x, y Word) Word {
	negatedWhere := func(condition node, w Word) Word {
		if condition == bdd.False {
			return w
		}
		return a.Select(condition, a.subtract(width, Word{}, w), w)
	}
	signX, signY := x.Bit(width-1), y.Bit(width-1)
	quotient, remainder := a.Divide(negatedWhere(signX, x), negatedWhere(signY, y))
	if op == RemS {
		return negatedWhere(signX, remainder)
	}
	return negatedWhere(a.Xor(signX, signY), quotient)
}

// shift has a stage for each bit of the distance, which counts modulo the width.
func (a Arithmetic) shift(op Operator, width int, x, distance Word) Word {
	if distance.bits == nil {
		return shiftBy(op, width, x, int(distance.number%uint64(width)))
	}
	for stage := 0; 1<<stage < width; stage++ {
		x = a.Select(distance.Bit(stage), shiftBy(op, width, x, 1<<stage), x)
	}
	return x
}

func shiftBy(op Operator, width int, x Word, distance int) Word {
	return build(width, func(i int) node {
		switch {
		case op == Shl && i < distance, op == ShrU && i+distance >= width:
			return bdd.False
		case op == ShrS:
			return x.Bit(min(i+distance, width-1))
		case op == Shl, op == Rotl:
			return x.Bit((i - distance + width) % width)
		default:
			return x.Bit((i + distance) % width)
		}
	})
}

func (a Arithmetic) compare(op Operator, width int, x, y Word) node {
	if op == LtS || op == GtS || op == LeS || op == GeS {
		// With the sign bits flipped, the order is that without sign.
		sign := Of(1 << (width - 1))
		x, y = a.Apply(Xor, width, x, sign), a.Apply(Xor, width, y, sign)
	}
	switch op {
	case Eq:
		return a.Equal(x, y)
	case Ne:
		return a.Equal(x, y).Not()
	case LtS, LtU:
		return a.Less(x, y)
	case GtS, GtU:
		return a.Less(y, x)
	case LeS, LeU:
		return a.Less(y, x).Not()
	default:
		return a.Less(x, y).Not()
	}
}

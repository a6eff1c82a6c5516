package word

import "math/bits"

// An Operator is one of WebAssembly's on two integers. Each group is in the order of its opcodes.
type Operator uint8

// The operators. Those that end in S take a sign, and those in U none.
const (
	Add Operator = iota
	Sub
	Mul
	DivS
	DivU
	RemS
	RemU
	And
	Or
	Xor
	Shl
	ShrS
	ShrU
	Rotl
	Rotr

	Eq
	Ne
	LtS
	LtU
	GtS
	GtU
	LeS
	LeU
	GeS
	GeU
)

// IsDivision reports whether the operator has no result for a divisor of 0.
func (op Operator) IsDivision() bool { return op >= DivS && op <= RemU }

// Apply returns x op y, for words of 32 or 64 bits. Where a division has no result, this
// gives some word.
func (a Arithmetic) Apply(op Operator, width int, x, y Word) Word {
	if x.bits == nil && y.bits == nil {
		return Of(applyToNumbers(op, width, x.number, y.number) & Mask(width))
	}
	switch op {
	case Add:
		return a.add(width, x, y)
	case Sub:
		return a.subtract(width, x, y)
	case Mul:
		return a.multiply(width, x, y)
	case DivS, RemS:
		return a.divideWithSign(op, width, x, y)
	case DivU:
		quotient, _ := a.Divide(x, y)
		return quotient
	case RemU:
		_, remainder := a.Divide(x, y)
		return remainder
	case And:
		return build(min(x.Len(), y.Len()), func(i int) node { return a.And(x.Bit(i), y.Bit(i)) })
	case Or:
		return build(max(x.Len(), y.Len()), func(i int) node { return a.Or(x.Bit(i), y.Bit(i)) })
	case Xor:
		return build(max(x.Len(), y.Len()), func(i int) node { return a.Xor(x.Bit(i), y.Bit(i)) })
	case Shl, ShrS, ShrU, Rotl, Rotr:
		return a.shift(op, width, x, y)
	default:
		return FromTruth(a.compare(op, width, x, y))
	}
}

// applyToNumbers may leave bits set above the width.
func applyToNumbers(op Operator, width int, x, y uint64) uint64 {
	if op.IsDivision() && y == 0 {
		return 0
	}
	distance := y & uint64(width-1)
	switch op {
	case Add:
		return x + y
	case Sub:
		return x - y
	case Mul:
		return x * y
	case DivS:
		return uint64(signed(x, width) / signed(y, width))
	case DivU:
		return x / y
	case RemS:
		return uint64(signed(x, width) % signed(y, width))
	case RemU:
		return x % y
	case And:
		return x & y
	case Or:
		return x | y
	case Xor:
		return x ^ y
	case Shl:
		return x << distance
	case ShrS:
		return uint64(signed(x, width) >> distance)
	case ShrU:
		return x >> distance
	case Rotl:
		return x<<distance | x>>(uint64(width)-distance)
	case Rotr:
		return x>>distance | x<<(uint64(width)-distance)
	default:
		return uint64(truth(compareNumbers(op, width, x, y)))
	}
}

func compareNumbers(op Operator, width int, x, y uint64) bool {
	switch op {
	case Eq:
		return x == y
	case Ne:
		return x != y
	case LtS:
		return signed(x, width) < signed(y, width)
	case LtU:
		return x < y
	case GtS:
		return signed(x, width) > signed(y, width)
	case GtU:
		return x > y
	case LeS:
		return signed(x, width) <= signed(y, width)
	case LeU:
		return x <= y
	case GeS:
		return signed(x, width) >= signed(y, width)
	default:
		return x >= y
	}
}

// LeadingZeros returns the number of zeros above the highest one, in a word of some width.
func (a Arithmetic) LeadingZeros(width int, x Word) Word {
	count := Of(uint64(width))
	for i := range x.Len() {
		count = a.Select(x.Bit(i), Of(uint64(width-1-i)), count)
	}
	return count
}

// TrailingZeros returns the number of zeros below the lowest one, or the width if there is none.
func (a Arithmetic) TrailingZeros(width int, x Word) Word {
	count := Of(uint64(width))
	for i := x.Len() - 1; i >= 0; i-- {
		count = a.Select(x.Bit(i), Of(uint64(i)), count)
	}
	return count
}

// OnesCount returns the number of ones.
func (a Arithmetic) OnesCount(x Word) Word {
	if x.bits == nil {
		return Of(uint64(bits.OnesCount64(x.number)))
	}
	var count Word
	for _, bit := range x.Diagrams() {
		count = a.add(8, count, FromTruth(bit))
	}
	return count
}

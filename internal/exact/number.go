// Package exact is rational arithmetic and linear algebra without rounding.
//
// Numbers live in machine integers while they are small and move to math/big
// when they are not, so no operation can overflow.
package exact

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A Number is an immutable rational number. The zero value is 0.
type Number struct {
	_ [0]func() // forbids ==, which would compare the pointer

	// The fraction is in lowest terms, and big is set only if it does not fit
	// in 31 bits, so each value has one representation. Products of two such
	// integers, and sums of two products, fit in an int64.
	num, denLess1 int32
	big           *big.Rat
}

// One is the number 1.
var One = Number{num: 1}

// Int returns the number n.
func Int(n int64) Number { return reduced(n, 1) }

// Frac returns num/den. Like integer division, it panics if den is 0.
func Frac(num, den int64) Number { return Int(num).Div(Int(den)) }

// FromRat returns the value of r.
func FromRat(r *big.Rat) Number { return adopt(new(big.Rat).Set(r)) }

func fits(num, den int64) bool {
	return -math.MaxInt32 <= num && num <= math.MaxInt32 && den <= math.MaxInt32
}

// adopt takes ownership of r.
func adopt(r *big.Rat) Number {
	num, den := r.Num(), r.Denom()
	if num.IsInt64() && den.IsInt64() && fits(num.Int64(), den.Int64()) {
		return Number{num: int32(num.Int64()), denLess1: int32(den.Int64() - 1)}
	}
	return Number{big: r}
}

// reduced returns num/den for den > 0.
func reduced(num, den int64) Number {
	switch {
	case num == 0:
		return Number{}
	case den&(den-1) == 0:
		shift := bits.TrailingZeros64(uint64(num | den))
		num, den = num>>shift, den>>shift
	default:
		g := gcd(max(num, -num), den)
		num, den = num/g, den/g
	}
	if !fits(num, den) {
		return Number{big: big.NewRat(num, den)}
	}
	return Number{num: int32(num), denLess1: int32(den - 1)}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (x Number) den() int64 { return int64(x.denLess1) + 1 }

// rat returns x as a big.Rat that the caller must not change.
func (x Number) rat() *big.Rat {
	if x.big != nil {
		return x.big
	}
	return big.NewRat(int64(x.num), x.den())
}

// Rat returns x as a new big.Rat.
func (x Number) Rat() *big.Rat { return new(big.Rat).Set(x.rat()) }

// Add returns x + y.
func (x Number) Add(y Number) Number {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.big != nil || y.big != nil:
		return adopt(new(big.Rat).Add(x.rat(), y.rat()))
	}
	return reduced(int64(x.num)*y.den()+int64(y.num)*x.den(), x.den()*y.den())
}

// Sub returns x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Neg returns -x.
func (x Number) Neg() Number {
	if x.big != nil {
		return Number{big: new(big.Rat).Neg(x.big)}
	}
	return Number{num: -x.num, denLess1: x.denLess1}
}

// Abs returns |x|.
func Abs(x Number) Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Mul returns x * y.
func (x Number) Mul(y Number) Number {
	if x.big != nil || y.big != nil {
		return adopt(new(big.Rat).Mul(x.rat(), y.rat()))
	}
	return reduced(int64(x.num)*int64(y.num), x.den()*y.den())
}

// Div returns x / y. Like integer division, it panics if y is 0.
func (x Number) Div(y Number) Number {
	if x.big != nil || y.big != nil || y.num == 0 {
		return adopt(new(big.Rat).Quo(x.rat(), y.rat()))
	}
	num, den := int64(x.num)*y.den(), x.den()*int64(y.num)
	if den < 0 {
		num, den = -num, -den
	}
	return reduced(num, den)
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.num == 0 && x.big == nil }

// Sign returns -1, 0 or 1 as x is negative, zero or positive.
func (x Number) Sign() int {
	if x.big != nil {
		return x.big.Sign()
	}
	return cmp.Compare(x.num, 0)
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Number) Cmp(y Number) int {
	if x.big != nil || y.big != nil {
		return x.rat().Cmp(y.rat())
	}
	return cmp.Compare(int64(x.num)*y.den(), int64(y.num)*x.den())
}

// Equal reports whether x and y are the same number.
func (x Number) Equal(y Number) bool {
	if x.big != nil && y.big != nil {
		return x.big.Cmp(y.big) == 0
	}
	return x.num == y.num && x.denLess1 == y.denLess1 && x.big == y.big
}

// Float64 returns the float nearest to x.
func (x Number) Float64() float64 {
	if x.big != nil {
		f, _ := x.big.Float64()
		return f
	}
	return float64(x.num) / float64(x.den())
}

// String returns x in lowest terms, as "3" or "-1/2".
func (x Number) String() string {
	switch {
	case x.big != nil:
		return x.big.RatString()
	case x.denLess1 == 0:
		return strconv.Itoa(int(x.num))
	}
	return strconv.Itoa(int(x.num)) + "/" + strconv.FormatInt(x.den(), 10)
}

// SmallInt returns x if it is an integer of at most 31 bits.
func SmallInt(x Number) (n int, ok bool) {
	return int(x.num), x.big == nil && x.denLess1 == 0
}

// HeapBytes returns about how much memory x takes outside the Number itself.
func HeapBytes(x Number) int {
	if x.big == nil {
		return 0
	}
	const overhead = 160 // the Rat, and the spare words of its two halves
	return overhead + (x.big.Num().BitLen()+x.big.Denom().BitLen())/7
}

// Bits returns the length of the longer of x's numerator and denominator.
func Bits(x Number) int {
	if x.big != nil {
		return max(x.big.Num().BitLen(), x.big.Denom().BitLen())
	}
	return bits.Len32(uint32(max(x.num, -x.num, x.denLess1+1)))
}

// AppendKey appends an encoding of the vectors to key, for use in maps. Two
// lists have the same encoding exactly if they are equal.
func AppendKey(key []byte, vectors ...Vector) []byte {
	key = binary.AppendUvarint(key, uint64(len(vectors)))
	for _, v := range vectors {
		key = binary.AppendUvarint(key, uint64(len(v)))
		for _, x := range v {
			if x.big == nil {
				key = binary.AppendVarint(binary.AppendUvarint(key, uint64(x.den())), int64(x.num))
				continue
			}
			// No denominator is 0, so that byte marks a big number.
			key = append(x.big.Num().Append(append(key, 0), 16), '/')
			key = append(x.big.Denom().Append(key, 16), ';')
		}
	}
	return key
}

// Key returns the encoding of [AppendKey] as a string.
func Key(vectors ...Vector) string {
	var room [256]byte // most keys then need only the one allocation
	return string(AppendKey(room[:0], vectors...))
}

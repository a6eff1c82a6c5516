package reals

import (
	"errors"
	"math"
	"math/big"
)

// A FloatAxis gives the cell of a float as [Axis.Cell] would. It takes fractions only
// where floats leave that in doubt. The last cell must fit in 64 bits.
type FloatAxis struct {
	axis Axis
	// least and most are the first and the last float within the bounds.
	least, most float64
	low, factor float64
	// A coordinate is scaled to a number with so many fractional bits, of which the last is worth more than
	// the rounding error. Its whole part is right if it is below end, and those bits are not all equal.
	fractionBits uint
	end          uint64
	// width is 0 unless it, low and steps are floats, of a size whose products are exact in two parts.
	width, steps float64
	last         uint64
}

// NewFloatAxis returns the one for an axis.
func NewFloatAxis(a Axis) FloatAxis {
	f := FloatAxis{axis: a, low: Float(a.Low), most: Float(a.High), factor: Float(a.factor), last: a.Last.Uint64()}
	f.least = f.low
	if exactly(f.least).Cmp(a.Low) < 0 {
		f.least = math.Nextafter(f.least, math.Inf(1))
	}
	if exactly(f.most).Cmp(a.High) > 0 {
		f.most = math.Nextafter(f.most, math.Inf(-1))
	}
	width, isFloat := new(big.Rat).Sub(a.High, a.Low).Float64()
	doubt := Float(new(big.Rat).Mul(a.RoundingError(Float64Bits), a.factor))
	if !isModerate(width) || doubt == 0 || doubt >= 0.25 {
		return f
	}
	_, exponent := math.Frexp(doubt)
	f.fractionBits = uint(-exponent)
	f.end = a.steps.Uint64() << f.fractionBits // the doubt is at least 2^-50 of the steps
	if isFloat && exactly(f.low).Cmp(a.Low) == 0 {
		f.width = width
		f.steps, _ = a.steps.Float64() // it is below 2^48, as the doubt is small
	}
	return f
}

func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// isModerate reports whether products with x neither overflow nor underflow.
func isModerate(x float64) bool { return 1e-200 < x && x < 1e200 }

// Cells writes the cell of every stride-th coordinate, from the first, to the same place in out.
// With an error, it returns the index of the coordinate.
func (f *FloatAxis) Cells(coordinates []float64, stride int, out []uint64) (failed int, err error) {
	bits := f.fractionBits % 64
	low, factor, end, fraction := f.low, math.Ldexp(f.factor, int(bits)), f.end, uint64(1)<<bits-1
	out = out[:len(coordinates)]
	for i := uint(0); i < uint(len(coordinates)); i += uint(stride) {
		x := coordinates[i]
		scaled := uint64(int64((x - low) * factor)) // NaN and what does not fit become 0 or very large
		out[i] = scaled >> bits
		if scaled < end && (scaled+1)&fraction > 1 {
			continue
		}
		out[i], err = f.nearBorder(x)
		if err != nil {
			return int(i), err
		}
	}
	return 0, nil
}

func (f *FloatAxis) nearBorder(x float64) (uint64, error) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, errors.New("is no finite number")
	}
	offset := x - f.low
	isExact := offset+f.low == x && x-offset == f.low && (offset == 0 || isModerate(offset))
	if f.width == 0 || !isExact || x < f.least || x > f.most {
		cell, err := f.axis.Cell(exactly(x))
		if err != nil {
			return 0, err
		}
		return cell.Uint64(), nil
	}
	border := math.Round(offset * f.factor)
	if productIsLess(offset, f.steps, border, f.width) {
		border--
	}
	return min(uint64(border), f.last), nil
}

// productIsLess reports exactly whether a·b < c·d.
func productIsLess(a, b, c, d float64) bool {
	left, right := a*b, c*d
	if left != right {
		return left < right
	}
	return math.FMA(a, b, -left) < math.FMA(c, d, -right)
}

package rows

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// width finds that all goes well up to some number of bits, and only up to there.
func (c *check) width() string {
	const leastWidth = 7
	narrowest, anyNegative := math.MaxInt, false
	if !c.allWrong(func(r *row) bool {
		if r.cellValid {
			narrowest = min(narrowest, max(c.rightKey(r).BitLen(), r.positiveKeyBits()))
			anyNegative = anyNegative || r.key.IsNegative()
		}
		return r.cellValid
	}) {
		return ""
	}
	for _, bits := range []int{8, 16, 32, 64} {
		half, whole := number.Power(2, bits-1), number.Power(2, bits)
		if anyNegative && c.all(func(r *row) bool {
			_, wrapped := c.rightKey(r).Add(half).DivMod(whole)
			return r.key.Equal(wrapped.Sub(half))
		}) {
			return fmt.Sprintf("The keys have been kept in a signed %d-bit integer: every row whose index fits in %d bits is right, and the others have wrapped round. Use a wider or an unsigned type.", bits, bits-1)
		}
	}
	// The right rows must come close to that width from below, and wider ones be mostly wrong.
	const slack = 4 // bits
	near, wide := 0, 0
	c.all(func(r *row) bool {
		bits := r.key.BitLen()
		switch {
		case !c.isRight(r):
		case bits >= narrowest:
			wide++
		case bits >= narrowest-slack:
			near++
		}
		return true
	})
	if narrowest <= leastWidth || near <= tooFew || len(c.wrong) <= tooFew || wide > 2*len(c.wrong) {
		return ""
	}
	return fmt.Sprintf("Every row whose index fits in %d bits is right. Look for an integer, a shift or a mask that is too narrow, or signed.", narrowest-1)
}

func (r *row) positiveKeyBits() int {
	if r.key.IsNegative() {
		return 0
	}
	return r.key.BitLen()
}

// A bitDifference gathers the bits in which some numbers differ from the right ones.
type bitDifference struct{ missing, extra big.Int }

// add reports whether the differences still go only one way.
func (d *bitDifference) add(given, right number.Int) bool {
	var only big.Int
	d.missing.Or(&d.missing, only.AndNot(right.Big(), given.Big()))
	d.extra.Or(&d.extra, only.AndNot(given.Big(), right.Big()))
	return !given.IsNegative() && (d.missing.Sign() == 0 || d.extra.Sign() == 0)
}

// String is empty if there is no difference.
func (d *bitDifference) String() string {
	switch {
	case d.missing.Sign() > 0:
		return "lacks " + bitNames(&d.missing)
	case d.extra.Sign() > 0:
		return "has " + bitNames(&d.extra) + " set in error"
	}
	return ""
}

// bitNames writes "bit 3" or "bits 0, 4 to 7".
func bitNames(mask *big.Int) string {
	var runs []string
	for from := 0; from < mask.BitLen(); from++ {
		to := from
		for mask.Bit(to) == 1 {
			to++
		}
		if to == from+1 {
			runs = append(runs, strconv.Itoa(from))
		} else if to > from {
			runs = append(runs, fmt.Sprint(from, " to ", to-1))
		}
		from = to
	}
	if len(runs) == 1 && !strings.Contains(runs[0], " ") {
		return "bit " + runs[0]
	}
	return "bits " + text.Clip(text.List(runs, "and"), 200)
}

// bits finds bits that are only ever dropped, or only ever added. A row does not show
// whether it was encoded or decoded, so both sides are compared.
func (c *check) bits() string {
	if len(c.wrong) <= 2*tooFew { // two close numbers differ in one way about half the time
		return ""
	}
	var sentences []string
	var key bitDifference
	if c.allWrong(func(r *row) bool { return r.cellValid && key.add(r.key, c.rightKey(r)) }) && key.String() != "" {
		sentences = append(sentences, fmt.Sprintf("Against the model's index for the row's cell, the index only ever %v, counting from 0: "+
			"an encoder does that to its result, or a decoder the reverse to its input.", &key))
	}
	axes := make([]bitDifference, c.Dimension)
	if c.allWrong(func(r *row) bool {
		oneWay := r.keyValid
		for axis := 0; axis < len(axes) && oneWay; axis++ {
			oneWay = axes[axis].add(r.cell[axis], r.rightCell[axis])
		}
		return oneWay
	}) {
		var parts []string
		for axis, name := range text.AxisNames(c.Dimension) {
			if words := axes[axis].String(); words != "" {
				parts = append(parts, name+" only ever "+words)
			}
		}
		sentences = append(sentences, fmt.Sprintf("Against the model's cell for the row's index, %s: "+
			"a decoder does that to its result, or an encoder the reverse to its input.", text.List(parts, "and")))
	}
	if sentences == nil {
		return ""
	}
	return "Bits are dropped or added. " + strings.Join(sentences, " ")
}

package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model/internal/syntax"
)

// A Number is an exact, immutable rational number; the zero value is 0. Its
// methods are Add, Sub, Mul, Div, Neg, Cmp, Equal, Sign, IsZero, Float64, Rat
// and String.
type Number = exact.Number

// Int returns the number n.
func Int(n int64) Number { return exact.Int(n) }

// Frac returns num/den. Like integer division, it panics if den is 0.
func Frac(num, den int64) Number { return exact.Frac(num, den) }

// Pt returns the point with the given integer coordinates.
func Pt(coordinates ...int) Point { return exact.Ints(coordinates...) }

var (
	decimal    = regexp.MustCompile(`^([+-]?) *(\d+(?:_\d+)*\.?\d*(?:_\d+)*|\.\d+)(?:[eE]([+-]?\d+(?:_\d+)*))?$`)
	irrational = regexp.MustCompile(`(?i)sqrt|root|√|pi|π|sin|cos|tan|\^|\*\*`)
	notFinite  = regexp.MustCompile(`(?i)^[+-]?(nan|inf|infinity)$`)
)

// ParseNumber reads an integer, a decimal or a fraction, such as "3", "0.25",
// "1e-3" or "-8 / 7", without rounding. The error, if any, is a [Problem].
func ParseNumber(s string) (Number, error) {
	if x, ok := parsePlain(s); ok {
		return x, nil
	}
	if len(s) > 4*maxDigits {
		return Number{}, errTooManyDigits
	}
	clean := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, syntax.PlainSigns(s))

	top, bottom, isFraction := strings.Cut(clean, "/")
	if !isFraction {
		bottom = "1"
	}
	num, errTop := parseDecimal(top)
	den, errBottom := parseDecimal(bottom)
	switch {
	case errors.Is(errTop, strconv.ErrSyntax) || errors.Is(errBottom, strconv.ErrSyntax):
		return Number{}, notANumber(s)
	case errTop != nil:
		return Number{}, errTop
	case errBottom != nil:
		return Number{}, errBottom
	case den.IsZero():
		return Number{}, Problem{Message: quote(s) + " divides by zero"}
	}
	return num.Div(den), nil
}

var (
	errTooManyDigits = Problem{Message: fmt.Sprintf("this number has more than %d digits, which is the limit", maxDigits)}
	errExponent      = Problem{Message: fmt.Sprintf("this number's exponent is outside the limit of ±%d", maxExponent)}
)

// parsePlain reads the short integers and fractions that large files are made of.
func parsePlain(s string) (Number, bool) {
	top, bottom, isFraction := strings.Cut(s, "/")
	num, err := strconv.Atoi(top)
	if err != nil || !isFraction {
		return Int(int64(num)), err == nil
	}
	den, err := strconv.Atoi(bottom)
	if err != nil || den == 0 {
		return Number{}, false
	}
	return Frac(int64(num), int64(den)), true
}

func parseDecimal(s string) (Number, error) {
	parts := decimal.FindStringSubmatch(strings.TrimSpace(s))
	if parts == nil {
		return Number{}, strconv.ErrSyntax
	}
	sign := parts[1]
	digits := strings.ReplaceAll(parts[2], "_", "")
	exponent := strings.ReplaceAll(parts[3], "_", "")
	if len(digits)-strings.Count(digits, ".") > maxDigits {
		return Number{}, errTooManyDigits
	}
	if exponent == "" {
		exponent = "0"
	}
	if e, err := strconv.Atoi(exponent); err != nil || e < -maxExponent || e > maxExponent {
		return Number{}, errExponent
	}
	r, ok := new(big.Rat).SetString(sign + digits + "e" + exponent)
	if !ok {
		return Number{}, strconv.ErrSyntax
	}
	return exact.FromRat(r), nil
}

func notANumber(s string) Problem {
	p := Problem{Message: quote(s) + " is not a number", Hint: `write an integer, a decimal, or a fraction such as "1/3"`}
	switch {
	case notFinite.MatchString(strings.TrimSpace(s)):
		p.Message = strings.TrimSpace(s) + " is not a finite number"
	case irrational.MatchString(s):
		p.Message = quote(s) + " is not a rational number"
		p.Hint = "every condition is invariant under affine maps, so write the points in lattice coordinates, " +
			"where they are rational, and put the map for pictures in view: " +
			"for triangles and hexagons, view = [[1, 0.5], [0, 0.8660254]]"
	case strings.Count(s, ",") == 1:
		p.Hint = "if that is a decimal comma, write " + quote(strings.Replace(s, ",", ".", 1))
	}
	return p
}

// roundedFrom returns the simple fraction that x looks like a rounding of, as
// 0.333 does of 1/3. It only ever words a hint.
func roundedFrom(x Number) (Number, bool) {
	const largestDenominator = 64
	places, finite := x.Rat().FloatPrec()
	if !finite || places < 2 {
		return Number{}, false
	}
	value, slack := x.Float64(), math.Pow10(-min(places, 12))
	// Among longer denominators, some fraction is near by mere chance.
	for den := 3.0; den <= largestDenominator && 2*den*den*slack < 1 && math.Abs(value) < 1e6; den++ {
		if num := math.Round(value * den); math.Abs(num/den-value) < slack {
			near := Frac(int64(num), int64(den))
			_, ends := near.Rat().FloatPrec()
			return near, !ends
		}
	}
	return Number{}, false
}

// roundingHint words the result of roundedFrom.
func roundingHint(x, meant Number) string {
	places, _ := x.Rat().FloatPrec()
	return fmt.Sprintf(`numbers are exact, and %s is not %v: write "%v"`, x.Rat().FloatString(places), meant, meant)
}

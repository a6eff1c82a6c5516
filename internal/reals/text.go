package reals

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

const mostDigits = 1200 // a float64 can have 1,074 decimals

var (
	decimal      = text.Pattern(`^[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d{1,3})?$`)
	longExponent = text.Pattern(`\d[eE][-+]?\d{4,}$`)
	grouped      = text.Pattern(`^[-+]?[1-9]\d{0,2},\d{3}$`)
)

// Parse reads a decimal exactly. Its mark may be a comma. The error ends a sentence that starts with the text.
func Parse(field []byte) (*big.Rat, error) {
	field = bytes.Replace(field, []byte("−"), []byte("-"), 1)
	switch {
	case len(field) > mostDigits:
		return nil, fmt.Errorf("is longer than the limit of %d digits", mostDigits)
	case longExponent().Match(field):
		return nil, errors.New("has an exponent past the limit of 999")
	case !decimal().Match(field):
		return nil, errors.New("is no finite number")
	case grouped().Match(field):
		return nil, errors.New("is ambiguous: its comma may be a thousands separator or a decimal mark; save the column with decimal points")
	}
	x, _ := new(big.Rat).SetString(strings.Replace(string(field), ",", ".", 1)) // the pattern has checked it
	return x, nil
}

// ParseBox reads "LOW..HIGH", where each corner has its coordinates between commas. It reports
// whether there are two corners. If not, it returns the one twice.
func ParseBox(box string) (low, high []*big.Rat, isBox bool, err error) {
	first, second, isBox := strings.Cut(box, "..")
	if strings.HasPrefix(second, ".") {
		return nil, nil, false, errors.New("three points in a row are ambiguous; write 1..0.5 or 1.0..5")
	}
	low, err = parseCorner(first)
	if err != nil || !isBox {
		return low, low, false, err
	}
	high, err = parseCorner(second)
	return low, high, true, err
}

func parseCorner(corner string) (coordinates []*big.Rat, err error) {
	for field := range strings.SplitSeq(strings.Trim(corner, "()[] "), ",") {
		x, err := Parse([]byte(strings.TrimSpace(field)))
		if err != nil {
			return nil, fmt.Errorf("%s %w", text.Quote(field), err)
		}
		coordinates = append(coordinates, x)
	}
	return coordinates, nil
}

// Float returns the nearest float.
func Float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// WriteFloat writes the shortest decimal that reads back as the float.
func WriteFloat(f float64) string {
	if plain := strconv.FormatFloat(f, 'f', -1, 64); len(plain) <= 24 {
		return plain
	}
	return strconv.FormatFloat(f, 'g', -1, 64)
}

// Write is for messages. It writes a decimal in full, and a float as the shortest decimal that reads back as it.
func Write(x *big.Rat) string {
	if f, isFloat := x.Float64(); isFloat {
		return WriteFloat(f)
	}
	return Decimal(x)
}

// Decimal writes a number in full. Its denominator must divide a power of ten.
func Decimal(x *big.Rat) string {
	decimals, _ := x.FloatPrec()
	return x.FloatString(decimals)
}

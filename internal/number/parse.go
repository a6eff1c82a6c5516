package number

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/digits"
	"github.com/sfccheck/sfccheck/internal/text"
)

// The errors end a sentence that starts with the text.
var (
	ErrNoNumber = errors.New("is no number")
	ErrRounded  = errors.New("has been rounded, as a spreadsheet or a floating-point type does; print it as an integer, or import the column as text")
	errNotWhole = errors.New("is no whole number; keys and cells are integers, and real coordinates need --bounds")
	errGrouped  = errors.New("is ambiguous: it may have a thousands separator or a decimal mark; save the column as plain digits")
	errTooLong  = fmt.Errorf("is longer than the limit of %d digits", maxDigits)

	grouped = text.Pattern(`^-?\d{1,3}([,.' \x{A0}\x{202F}]\d{3})+([.,]0+)?$`)
)

// maxDigits has room for the widest position in binary, with a marker.
const maxDigits = 8192

// Parse reads a whole number, however it is written.
func Parse(field []byte) (Int, error) {
	if n, err := inBase(field, 10); err == nil {
		return n, nil
	}
	magnitude, negative := bytes.CutPrefix(field, []byte("-"))
	if !negative {
		magnitude, negative = bytes.CutPrefix(bytes.TrimPrefix(field, []byte("+")), []byte("−"))
	}
	n, err := parseMagnitude(magnitude)
	switch {
	case err != nil && grouped().Match(field):
		return Int{}, errGrouped
	case negative:
		return Int{}.Sub(n), err
	}
	return n, err
}

func parseMagnitude(s []byte) (Int, error) {
	s = bytes.TrimSuffix(bytes.TrimSuffix(s, []byte("n")), []byte("L")) // of JavaScript, and of Python 2 and R
	if len(s) > 2 && s[0] == '0' {
		switch s[1] {
		case 'x', 'X':
			return inBase(s[2:], 16)
		case 'b', 'B':
			return inBase(s[2:], 2)
		}
	}
	if whole, rest := leadingDigits(s); len(rest) == 0 {
		return inBase(whole, 10)
	}
	return parseFloat(s)
}

// An Alphabet is the digits of a base, in order.
type Alphabet struct {
	base   int
	values [256]uint8 // by byte, 1 more than its digit
}

// NewAlphabet returns the alphabet of some digits, which match in any letter case.
func NewAlphabet(symbols string) *Alphabet {
	a := &Alphabet{base: len(symbols)}
	for i := range len(symbols) {
		a.values[symbols[i]] = uint8(i + 1)
		a.values[strings.ToUpper(symbols)[i]] = uint8(i + 1)
	}
	return a
}

// Numerals are the usual digits, of which a base has the first few.
const Numerals = "0123456789abcdefghijklmnopqrstuvwxyz"

var usual = [...]*Alphabet{2: NewAlphabet(Numerals[:2]), 10: NewAlphabet(Numerals[:10]), 16: NewAlphabet(Numerals[:16])}

func inBase(s []byte, base int) (Int, error) { return usual[base].Parse(s) }

// Parse reads a number that is only digits.
func (a *Alphabet) Parse(s []byte) (Int, error) {
	if len(s) == 0 {
		return Int{}, ErrNoNumber
	}
	var n, overflow uint64
	for _, c := range s {
		if a.values[c] == 0 {
			return Int{}, ErrNoNumber
		}
		high, low := bits.Mul64(n, uint64(a.base))
		var carry uint64
		n, carry = bits.Add64(low, uint64(a.values[c]-1), 0)
		overflow |= high | carry
	}
	if overflow == 0 {
		return Of(n), nil
	}
	if len(s) > maxDigits {
		return Int{}, errTooLong
	}
	values := make([]int, len(s))
	for i, c := range s {
		values[i] = int(a.values[c] - 1)
	}
	return FromBig(digits.Number(values, a.base)), nil
}

func leadingDigits(s []byte) (digits, rest []byte) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}

// parseFloat reads a number with a decimal mark or an exponent.
func parseFloat(s []byte) (_ Int, err error) {
	var n uint64
	whole, rest := leadingDigits(s)
	exponent := 0
	var fraction []byte
	if len(rest) > 0 && (rest[0] == '.' || rest[0] == ',') {
		fraction, rest = leadingDigits(rest[1:])
	}
	if len(rest) > 0 {
		exponent, err = strconv.Atoi(string(rest[1:]))
		if err != nil || rest[0] != 'e' && rest[0] != 'E' {
			return Int{}, ErrNoNumber
		}
	}
	if len(whole) == 0 {
		return Int{}, ErrNoNumber
	}

	const mostDigits = 400
	length := len(whole) + max(-mostDigits, min(exponent, mostDigits))
	for i := range max(length, len(whole)+len(fraction)) {
		var digit uint64
		if i < len(whole) {
			digit = uint64(whole[i] - '0')
		} else if i < len(whole)+len(fraction) {
			digit = uint64(fraction[i-len(whole)] - '0')
		}
		switch {
		case i >= length && digit != 0:
			return Int{}, errNotWhole
		case i >= length:
		case n > (math.MaxUint64-digit)/10:
			return Int{}, ErrRounded
		default:
			n = 10*n + digit
		}
	}
	// R writes exactly 100000 as 1e+05. Spreadsheets write E, and drop digits.
	// Polars, C's %g, pandas and NumPy round to 4 decimals or more.
	padded := exponent > len(fraction) && (rest[0] == 'E' || len(fraction) >= 4 || len(fraction) > 0 && n >= 1e11 || n >= 1e15)
	if padded || n >= 1<<53 {
		return Int{}, ErrRounded
	}
	return Of(n), nil
}

// LooksLikeOne reports whether a field is meant as a number, usable or not.
func LooksLikeOne(field []byte) bool {
	_, err := Parse(field)
	return !errors.Is(err, ErrNoNumber)
}

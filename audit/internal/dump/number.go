package dump

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"
)

var (
	errNoNumber = errors.New("is no number")
	errNotWhole = errors.New("is no whole number; a dump holds the integer coordinates of cells")
	errGrouped  = errors.New("is ambiguous: it may have a thousands separator or a decimal mark; save the column as plain digits")
	errTooLarge = errors.New("does not fit in 64 bits")
	// ErrRounded ends the message for a number that has lost its last digits.
	ErrRounded = errors.New("has been rounded, as a spreadsheet or a floating-point type does; print it as an integer, or import the column as text")

	grouped = regexp.MustCompile(`^-?\d{1,3}([,.' \x{A0}\x{202F}]\d{3})+([.,]0+)?$`)
)

// parseNumber reads a whole number, however it is written. One below 0 is returned
// in two's complement.
func parseNumber(field []byte) (n uint64, negative bool, err error) {
	digits, negative := bytes.CutPrefix(field, []byte("-"))
	if !negative {
		digits, negative = bytes.CutPrefix(bytes.TrimPrefix(field, []byte("+")), []byte("−"))
	}
	if hex, isHex := bytes.CutPrefix(digits, []byte("0x")); isHex {
		n, err = strconv.ParseUint(string(hex), 16, 64)
		if err != nil {
			err = errNoNumber
		}
	} else {
		n, err = parseDecimal(digits)
		if err != nil && grouped.Match(field) {
			err = errGrouped
		}
	}
	switch {
	case err != nil || !negative || n == 0:
		return n, false, err
	case n > 1<<63:
		return 0, false, errTooLarge
	}
	return -n, true, nil
}

func leadingDigits(s []byte) (digits, rest []byte) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}

func parseDecimal(s []byte) (n uint64, err error) {
	whole, rest := leadingDigits(s)
	float, exponent := len(rest) > 0, 0
	var fraction []byte
	if float && (rest[0] == '.' || rest[0] == ',') {
		fraction, rest = leadingDigits(rest[1:])
	}
	if len(rest) > 0 {
		exponent, err = strconv.Atoi(string(rest[1:]))
		if err != nil || rest[0] != 'e' && rest[0] != 'E' {
			return 0, errNoNumber
		}
	}
	if len(whole) == 0 {
		return 0, errNoNumber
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
			return 0, errNotWhole
		case i >= length:
		case n > (math.MaxUint64-digit)/10 && float:
			return 0, ErrRounded
		case n > (math.MaxUint64-digit)/10:
			return 0, errTooLarge
		default:
			n = 10*n + digit
		}
	}
	// R writes exactly 100000 as 1e+05. Spreadsheets write E, and drop digits.
	padded := exponent > len(fraction) && (rest[0] == 'E' || len(fraction) > 0 && n >= 1e11 || n >= 1e15)
	if float && (padded || n >= 1<<53) {
		return 0, ErrRounded
	}
	return n, nil
}

// looksNumeric reports whether a field is meant as a number, usable or not.
func looksNumeric(field []byte) bool {
	_, _, err := parseNumber(field)
	return !errors.Is(err, errNoNumber)
}

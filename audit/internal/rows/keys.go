package rows

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/digits"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A KeyForm says how a position is written as a key.
type KeyForm struct {
	Radix Radix
	Kind  KeyKind
	// Offset is that of the kinds Offset, S2 and Spaced, and Stride that of Spaced.
	Offset, Stride number.Int
	// Depth is the level at which an encoder of the kinds Zeros, Corner and Centre works.
	Depth int
}

// A Radix says which digits a key has.
type Radix string

// The radices, by their names in --keys.
const (
	Number  Radix = "number" // decimal, or with 0x or 0b
	Digits  Radix = "digits" // one for each level
	Binary  Radix = "binary"
	Geohash Radix = "geohash"
	Token   Radix = "token" // an S2 id in hexadecimal, without the zeros at its end
)

// Radices lists those that go with any kind, the usual one first.
var Radices = []Radix{Number, Digits, Binary, Geohash}

const geohashDigits = "0123456789bcdefghjkmnpqrstuvwxyz"

// Symbols returns the digits of a radix, or "" for Number or if there are too few.
func (r Radix) Symbols(branching int) string {
	switch {
	case r == Binary:
		return number.Numerals[:2]
	case r == Token:
		return number.Numerals[:16]
	case r == Geohash:
		return geohashDigits
	case r == Digits && branching <= len(number.Numerals):
		return number.Numerals[:branching]
	}
	return ""
}

// A KeyKind says what a key holds besides the position.
type KeyKind uint8

// The kinds.
const (
	Plain  KeyKind = iota
	Offset         // a constant is added
	Tiles          // the cells of all coarser levels are counted first
	Marker         // a 1 stands before the digits
	S2             // the face stands before them, and a 1 after them
	Zeros          // zeros follow, down to some depth
	Corner         // the key is that of the cell's lowest corner at some depth
	Centre         // or that of its centre
	Spaced         // any digits follow; only for a dump without a model
)

const s2Depth, tokenDigits = 30, 16

// Tokens is the form of S2's tokens.
var Tokens = KeyForm{Radix: Token, Kind: S2}

// FromOne is the form of indices that count from 1.
var FromOne = KeyForm{Radix: Number, Kind: Offset, Offset: number.Of(1)}

// ParseKeys returns the forms that a value of --keys allows, such as "binary,marker".
func ParseKeys(option string) ([]KeyForm, error) {
	forms := []KeyForm{{Radix: Number}}
	words := []string{"plain", "digits", "binary", "geohash", "tiles", "marker", "s2", "token", "offset=N", "depth=N"}
	for word := range strings.SplitSeq(strings.ToLower(option), ",") {
		name, value, _ := strings.Cut(word, "=")
		n, err := number.Parse([]byte(value))
		depth, _ := n.Uint64()
		form := &forms[0]
		kind := map[string]KeyKind{"tiles": Tiles, "marker": Marker, "s2": S2}[word]
		switch {
		case word == "plain":
		case word == string(Token):
			*form = Tokens
		case kind != Plain:
			form.Kind = kind
		case slices.Contains(Radices, Radix(word)):
			form.Radix = Radix(word)
		case name == "offset" && err == nil:
			form.Kind, form.Offset = Offset, n
		case name == "depth" && err == nil && n.Below(number.Of(finder.MaxWideBits+1)):
			form.Kind, form.Depth = Zeros, int(depth)
		default:
			return nil, fmt.Errorf("there is no form of keys %s; %s", text.Quote(word), text.Choices(word, words))
		}
	}
	if forms[0].Kind == Zeros {
		return atDepth(forms[0].Radix, forms[0].Depth), nil
	}
	return forms, nil
}

func atDepth(radix Radix, depth int) (forms []KeyForm) {
	for _, kind := range []KeyKind{Zeros, Corner, Centre} {
		forms = append(forms, KeyForm{Radix: radix, Kind: kind, Depth: depth})
	}
	return forms
}

// OnFaceOf returns f for keys on the same face as a given one, if they are S2's.
func (f KeyForm) OnFaceOf(field dump.Field) KeyForm {
	if f.Kind == S2 {
		key, _ := f.readS2(field) // if it is none, reading it again will fail
		_, within := key.DivMod(number.Of(1 << (2*s2Depth + 1)))
		f.Offset = key.Sub(within)
	}
	return f
}

func (f KeyForm) readS2(field dump.Field) (number.Int, error) {
	keys, err := f.On(4, 0)
	if err != nil {
		return number.Int{}, err
	}
	return keys.Read(field)
}

// LevelOf returns the level that a key of the kind S2 holds.
func (f KeyForm) LevelOf(field dump.Field) (int, error) {
	key, err := f.readS2(field)
	id, fits := key.Uint64()
	zeros := bits.TrailingZeros64(id)
	if err == nil && (!fits || zeros%2 == 1 || zeros > 2*s2Depth) {
		err = field.Blame(errors.New("is no S2 cell"))
	}
	return s2Depth - zeros/2, err
}

// Option returns what --keys must be to ask for f.
func (f KeyForm) Option() string {
	kind := [...]string{Plain: "plain", Tiles: "tiles", Marker: "marker", S2: "s2", Spaced: ""}[f.Kind]
	switch f.Kind {
	case Offset:
		kind = "offset=" + f.Offset.String()
	case Zeros, Corner, Centre:
		kind = fmt.Sprint("depth=", f.Depth)
	}
	switch f.Radix {
	case Number:
		return kind
	case Token:
		return string(Token)
	}
	return strings.TrimSuffix(string(f.Radix)+","+kind, ",plain")
}

// About words f. It is empty for plain numbers.
func (f KeyForm) About() (phrases []string) {
	radix := map[Radix]string{Digits: "keys have a digit for each level", Binary: "keys are binary", Geohash: "keys are in geohash's base 32", Token: "keys are tokens"}[f.Radix]
	kind := [...]string{
		Offset: fmt.Sprint("indices count from ", f.Offset),
		Tiles:  "keys count the cells of all coarser levels first",
		Marker: "keys have a marker before their digits",
		S2:     "keys are S2's, with a marker after their digits",
		Zeros:  fmt.Sprintf("keys are filled with zeros down to level %d", f.Depth),
		Corner: fmt.Sprintf("keys are those of each cell's lowest corner on level %d", f.Depth),
		Centre: fmt.Sprintf("keys are those of each cell's centre on level %d", f.Depth),
		Spaced: fmt.Sprintf("keys count from %v in steps of %v, as at a greater depth; what lies between is dropped", f.Offset, f.Stride),
	}[f.Kind]
	return slices.DeleteFunc([]string{radix, kind}, func(s string) bool { return s == "" })
}

// Keys reads and writes the keys of one level: offset + position×stride + a tail.
type Keys struct {
	symbols        string
	alphabet       *number.Alphabet // nil for Number
	offset, stride number.Int
	marker         number.Int // of S2, after the digits
	isToken        bool
}

// On returns the keys of a level.
func (f KeyForm) On(branching, level int) (Keys, error) {
	k := Keys{symbols: f.Radix.Symbols(branching), offset: f.Offset, stride: number.Of(1), isToken: f.Radix == Token}
	if k.symbols != "" {
		k.alphabet = number.NewAlphabet(k.symbols)
	} else if f.Radix != Number {
		return k, fmt.Errorf("a cell has %d children, which is too many for a digit each", branching)
	}
	depth := f.Depth
	switch f.Kind {
	case Tiles:
		k.offset, _ = number.Power(branching, level).DivMod(number.Of(uint64(branching - 1)))
		if branching == 2 {
			k.offset = k.offset.Sub(number.Of(1))
		}
	case Marker:
		k.offset = number.Power(branching, level)
	case Spaced:
		k.stride = f.Stride
	case S2:
		depth, k.stride = s2Depth, number.Of(2)
		fallthrough
	case Zeros, Corner, Centre:
		if depth < level {
			return k, fmt.Errorf("keys of depth %d cannot be those of level %d", depth, level)
		}
		k.stride = k.stride.Mul(number.Power(branching, depth-level))
	}
	if f.Kind == S2 {
		k.marker, _ = k.stride.DivMod(number.Of(2))
	}
	return k, nil
}

// Read reads a key.
func (k Keys) Read(f dump.Field) (number.Int, error) {
	if k.alphabet == nil {
		n, err := f.Number()
		if n.IsNegative() && k.marker.BitLen() > 0 { // Java and SQL hold an S2 id with a sign
			n = n.Add(number.Power(2, 64))
		}
		return n, err
	}
	n, err := k.alphabet.Parse(f.Text)
	if k.isToken {
		n = n.Mul(number.Power(16, max(0, tokenDigits-len(f.Text))))
	}
	if errors.Is(err, number.ErrNoNumber) {
		err = fmt.Errorf("is no key of the digits %s", k.symbols)
	}
	return n, f.Blame(err)
}

// Position returns the position that a key holds, which may be out of range.
func (k Keys) Position(key number.Int) number.Int {
	position, _ := key.Sub(k.offset).DivMod(k.stride)
	return position
}

// Key returns the key of a position, where nothing follows its digits but zeros or S2's marker.
func (k Keys) Key(position number.Int) number.Int {
	return position.Mul(k.stride).Add(k.offset).Add(k.marker)
}

// write writes a key as the dump does, with at least so many digits.
func (k Keys) write(key number.Int, least int) string {
	if id, fits := key.Uint64(); k.isToken && fits {
		return strings.TrimRight(fmt.Sprintf("%0*x", tokenDigits, id), "0")
	}
	for count := least; k.alphabet != nil && !key.IsNegative(); count++ {
		if values, fits := digits.Of(key.Big(), len(k.symbols), count); fits {
			written := make([]byte, count)
			for i, value := range values {
				written[i] = k.symbols[value]
			}
			return string(written)
		}
	}
	return key.String()
}

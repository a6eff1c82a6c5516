package wasm

import (
	"encoding/binary"
	"fmt"
	"math"
)

// A reader takes values off a part of a file. After its first error it is empty and gives
// zeros, so that callers need check only at the end.
type reader struct {
	rest   []byte
	offset int // of rest, in the file
	err    *error
}

func (r *reader) fail(format string, args ...any) {
	if *r.err == nil {
		*r.err = fmt.Errorf("at byte %#x: %s", r.offset, fmt.Sprintf(format, args...))
	}
	r.rest = nil
}

func (r *reader) more() bool { return len(r.rest) > 0 && *r.err == nil }

func (r *reader) take(count uint32) []byte {
	if uint64(count) > uint64(len(r.rest)) {
		r.fail("it ends too soon")
		return nil
	}
	taken := r.rest[:count:count]
	r.rest = r.rest[count:]
	r.offset += len(taken)
	return taken
}

// littleEndian reads a number of at most eight bytes.
func (r *reader) littleEndian(size uint32) uint64 {
	var padded [8]byte
	copy(padded[:], r.take(size))
	return binary.LittleEndian.Uint64(padded[:])
}

func (r *reader) byte() byte { return byte(r.littleEndian(1)) }

// uint32 reads LEB128.
func (r *reader) uint32() uint32 {
	n, size := binary.Uvarint(r.rest[:min(len(r.rest), 5)])
	if size <= 0 || n > math.MaxUint32 {
		r.fail("a number is cut short or too large")
		return 0
	}
	r.take(uint32(size))
	return uint32(n)
}

// signed reads signed LEB128 of some width.
func (r *reader) signed(width int) (n int64) {
	for shift := 0; shift < width; shift += 7 {
		b := r.byte()
		n |= int64(b&0x7F) << shift
		if b < 0x80 {
			unused := max(0, 64-shift-7)
			return n << unused >> unused
		}
	}
	r.fail("a number is too large")
	return 0
}

// part reads a length, and returns the reader for so many bytes.
func (r *reader) part() reader {
	length := r.uint32()
	offset := r.offset
	return reader{r.take(length), offset, r.err}
}

func (r *reader) name() string { return string(r.part().rest) }

// each reads a count, and calls item so often. No item is empty, so a count that the bytes
// cannot hold is refused before anything is allocated for it.
func (r *reader) each(most uint32, item func()) {
	count := r.uint32()
	switch {
	case uint64(count) > uint64(len(r.rest)):
		r.fail("it ends too soon")
	case count > most:
		r.fail("a list has %d entries, and the limit is %d", count, most)
	}
	for ; count > 0 && *r.err == nil; count-- {
		item()
	}
}

func (r *reader) valueType() Type {
	t := Type(r.byte())
	if typeNames[t] == "" {
		r.fail("%#x is no type of WebAssembly 2.0", byte(t))
	}
	return t
}

func (r *reader) valueTypes() (types []Type) {
	r.each(maxValues, func() { types = append(types, r.valueType()) })
	return types
}

// limits takes the maximum that holds where none is given.
func (r *reader) limits(largest uint32) Limits {
	flags := r.byte()
	if flags > 1 {
		r.fail("shared and 64-bit memories are not in WebAssembly 2.0")
	}
	l := Limits{Min: r.uint32(), Max: largest}
	if flags == 1 {
		l.Max = r.uint32()
	}
	return l
}

func (r *reader) expectEnd() {
	if r.more() {
		r.fail("bytes are left over")
	}
}

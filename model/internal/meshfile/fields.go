package meshfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// A fieldReader reads the numbers of a Gmsh file, as text or in binary. After an error they are 0.
type fieldReader struct {
	*reader
	// order is nil for text.
	order     binary.ByteOrder
	sizeBytes int
	rest      []byte // of the line
	buffer    [8]byte
}

const cutShort = "the file ends in the middle of a section"

func (f *fieldReader) word() []byte {
	if len(f.rest) == 0 {
		var ok bool
		f.rest, ok = f.nextLine()
		if !ok {
			f.fail("", cutShort)
		}
	}
	end := 0
	for end < len(f.rest) && f.rest[end] > ' ' {
		end++
	}
	word := f.rest[:end]
	f.rest = bytes.TrimLeft(f.rest[end:], " \t")
	return word
}

// endRecord refuses anything further on the line.
func (f *fieldReader) endRecord() {
	if len(f.rest) > 0 {
		f.fail("this line has a number too many, or the one above a number too few", "expected the end of the line, found %s", quote(f.rest))
	}
}

// bytes reads an unsigned number of 4 or 8 bytes.
func (f *fieldReader) bytes(count int) uint64 {
	if f.err != nil {
		return 0
	}
	_, err := io.ReadFull(f.in, f.buffer[:count])
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		f.fail("", cutShort)
		return 0
	case err != nil:
		f.err = err
		return 0
	case count == 4:
		return uint64(f.order.Uint32(f.buffer[:]))
	}
	return f.order.Uint64(f.buffer[:])
}

func (f *fieldReader) integer() int {
	if f.order != nil {
		return int(int32(f.bytes(4)))
	}
	return f.parseInteger(f.word())
}

// size reads a count or a node's number.
func (f *fieldReader) size() (n int) {
	if f.order != nil {
		n = int(f.bytes(f.sizeBytes))
	} else {
		n = f.integer()
	}
	if n < 0 {
		f.fail("", "expected a count or a number from 0 up, found %d", n)
	}
	return n
}

func (f *fieldReader) real() float64 {
	if f.order != nil {
		return math.Float64frombits(f.bytes(8))
	}
	return f.parseReal(f.word())
}

func (r *reader) parseInteger(field []byte) int {
	n, err := strconv.Atoi(string(field))
	if err != nil {
		r.fail("", "expected a whole number, found %s", quote(field))
		return 0
	}
	return n
}

func (r *reader) parseReal(field []byte) float64 {
	x, err := strconv.ParseFloat(string(field), 64)
	if err != nil { // Fortran may write the exponent with a D
		x, err = strconv.ParseFloat(strings.Replace(strings.ToLower(string(field)), "d", "e", 1), 64)
	}
	if err != nil {
		r.fail("", "expected a coordinate, found %s", quote(field))
	}
	return x
}

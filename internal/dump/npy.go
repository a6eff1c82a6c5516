package dump

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/sfccheck/sfccheck/internal/text"
)

const npyMagic = "\x93NUMPY"

var (
	npyType    = text.Pattern(`'descr':\s*'([<>|])([iuf])([1248])'`)
	npyShape   = text.Pattern(`'shape':\s*\((\d{1,18}),\s*(\d{1,18}),?\)`)
	npyFortran = text.Pattern(`'fortran_order':\s*True`)
)

// readNPY reads NumPy's array format. It returns, with an error, the row at fault or 0.
func (r *reader) readNPY(in io.Reader) (row int, err error) {
	t := r.table
	t.Form, t.byRow = "a NumPy array", true
	header, err := readNPYHeader(in)
	if err != nil {
		return 0, err
	}
	entry := npyType().FindStringSubmatch(header)
	shape := npyShape().FindStringSubmatch(header)
	if entry == nil || shape == nil || entry[2] == "f" && entry[3] < "4" {
		return 0, errors.New("the array must have two dimensions, and hold plain integers or floats")
	}
	rows := digitsOf(shape[1])
	width := digitsOf(shape[2])
	size := digitsOf(entry[3])
	if width == 0 || width > MaxFields || rows > MaxFields/width {
		return 0, fmt.Errorf("the array must hold from 1 to the limit of %s", text.Count(MaxFields, "number"))
	}
	data, err := io.ReadAll(io.LimitReader(in, int64(rows*width*size)))
	if err != nil || len(data) < rows*width*size {
		return 0, cmp.Or(err, errors.New("the array has been cut short"))
	}

	for range width {
		if err := t.addColumn(""); err != nil {
			return 0, err
		}
	}
	rowStep, columnStep := width*size, size
	if npyFortran().MatchString(header) {
		rowStep, columnStep = size, rows*size
	}
	fields := make([][]byte, width)
	for row := range rows {
		for column := range fields {
			fields[column] = appendNPYEntry(fields[column][:0], data[row*rowStep+column*columnStep:][:size], entry[1] == ">", entry[2])
		}
		if err := r.addRow(row+1, fields); err != nil {
			return row + 1, err
		}
	}
	return 0, nil
}

func readNPYHeader(r io.Reader) (string, error) {
	start := make([]byte, len(npyMagic)+4)
	_, err := io.ReadFull(r, start)
	length := int(binary.LittleEndian.Uint16(start[len(npyMagic)+2:]))
	if version := start[len(npyMagic)]; version > 1 && err == nil {
		_, err = io.ReadFull(r, start[:2]) // the upper half of the length, which plain arrays do not need
	}
	header := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(r, header)
	}
	if err != nil {
		return "", fmt.Errorf("reading the array's header: %w", err)
	}
	return string(header), nil
}

// appendNPYEntry writes an entry as text, which keeps the rules on rounding in one place.
func appendNPYEntry(field, entry []byte, bigEndian bool, kind string) []byte {
	var word uint64
	for i, b := range entry {
		if bigEndian {
			i = len(entry) - 1 - i
		}
		word |= uint64(b) << (8 * i)
	}
	unused := 64 - 8*len(entry)
	switch kind {
	case "u":
		return strconv.AppendUint(field, word, 10)
	case "i":
		return strconv.AppendInt(field, int64(word<<unused)>>unused, 10)
	}
	x, exactBelow := math.Float64frombits(word), float64(1<<53)
	if len(entry) == 4 {
		x = float64(math.Float32frombits(uint32(word)))
		exactBelow = 1 << 24
	}
	if math.Abs(x) >= exactBelow { // it may have been rounded, and so is written as if it were
		return strconv.AppendFloat(field, x, 'E', 2, 64)
	}
	return strconv.AppendFloat(field, x, 'f', -1, 64)
}

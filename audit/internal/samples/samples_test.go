package samples_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
	"github.com/sfccheck/sfccheck/audit/internal/samples"
	"github.com/sfccheck/sfccheck/audit/internal/testcases"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// encode is the textbook's Hilbert index, which shares nothing with the tables.
func encode(level int, x, y uint64) (index uint64) {
	for bit := level - 1; bit >= 0; bit-- {
		right, up := x>>bit&1, y>>bit&1
		index = index<<2 | (3*right ^ up)
		if up == 0 {
			x, y = y^-right, x^-right
		}
	}
	return index
}

// audit feeds the vectors of a level to an implementation, and checks its rows.
func audit(t *testing.T, level int, row func(x, y uint64) string) (*samples.Result, error) {
	f, err := hilbert.NewFinder(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	cases, _ := testcases.New(testcases.TreeOf(f), testcases.Effort{Queries: 1 << 17, Random: 256}, 0).Level(t.Context(), level)
	var rows strings.Builder
	for _, position := range cases.Positions {
		at := make([]uint64, 2)
		_ = f.Coordinates(level, position, at)
		rows.WriteString(row(at[0], at[1]) + "\n")
	}
	return auditRows(t, f, level, rows.String())
}

func auditRows(t *testing.T, f *finder.Finder, level int, rows string) (*samples.Result, error) {
	d, err := dump.Read(t.Context(), strings.NewReader(rows), "f")
	if err != nil {
		t.Fatal(err)
	}
	return samples.Audit(t.Context(), f, level, d, nil)
}

func TestEachKindOfFaultInTheFieldIsCaught(t *testing.T) {
	for _, c := range []struct {
		name, cause string
		level       int
		row         func(x, y uint64) string
	}{
		{"right", "", 32, func(x, y uint64) string { return fmt.Sprint(encode(32, x, y), x, y) }},
		{"right, from 1", "", 31, func(x, y uint64) string { return fmt.Sprint(encode(31, x, y)+1, x+1, y+1) }},
		{"32 bits", "fits in 32 bits", 17, func(x, y uint64) string { return fmt.Sprint(uint32(encode(17, x, y)), x, y) }},
		{"top bit lost", "fits in 63 bits", 32, func(x, y uint64) string { return fmt.Sprint(encode(32, x, y)<<1>>1, x, y) }},
		{"signed", "fits in 63 bits", 32, func(x, y uint64) string { return fmt.Sprint(int64(encode(32, x, y)), x, y) }},
		{"double", "fits in 53 bits", 30, func(x, y uint64) string { return fmt.Sprint(uint64(float64(encode(30, x, y))), x, y) }},
		{"not continuous", "not continuous", 20, func(x, y uint64) string {
			index := encode(20, x, y)
			if index>>24&3 == 2 { // some blocks run backwards
				index ^= 1<<24 - 1
			}
			return fmt.Sprint(index, x, y)
		}},
		{"axes swapped", "(y, x)", 20, func(x, y uint64) string { return fmt.Sprint(encode(20, y, x), x, y) }},
		{"mirrored", "(x, last-y)", 20, func(x, y uint64) string { return fmt.Sprint(encode(20, x, ^y), x, y) }},
		{"turns with the level", "changes with the level", 21, func(x, y uint64) string { return fmt.Sprint(encode(32, x, y), x, y) }},
		{"wraps upwards", "wrap around", 9, func(x, y uint64) string { return fmt.Sprint(encode(9, x+1, y), x+1, y) }},
		{"wraps downwards", "wrap around", 32, func(x, y uint64) string { return fmt.Sprint(encode(32, x, y-1), x, int64(y-1)) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, err := audit(t, c.level, c.row)
			if err != nil {
				t.Fatal(err)
			}
			named := slices.ContainsFunc(r.Causes, func(cause samples.Cause) bool { return strings.Contains(cause.Message, c.cause) })
			if faulty := c.cause != ""; (r.Wrong > 0) != faulty || named != faulty {
				t.Errorf("got %+v", r)
			}
		})
	}
}

func TestASpreadsheetsRoundingIsNoFaultOfTheCode(t *testing.T) {
	_, err := audit(t, 30, func(x, y uint64) string {
		digits := strconv.FormatUint(encode(30, x, y), 10)
		return fmt.Sprint(digits[:min(15, len(digits))]+strings.Repeat("0", max(0, len(digits)-15)), " ", x, y)
	})
	if !errors.Is(err, dump.ErrRounded) {
		t.Errorf("got %v", err)
	}
}

func TestAFewRowsDoNotShowWhereTheyCountFrom(t *testing.T) {
	f, _ := hilbert.NewFinder(t.Context(), 2)
	if r, err := auditRows(t, f, 5, fmt.Sprint(encode(5, 7, 9)+1, 7, 9)); err == nil || !strings.Contains(err.Error(), "--base") {
		t.Errorf("got %+v (%v)", r, err)
	}
}

package audit_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/s2"

	"github.com/sfccheck/sfccheck/audit"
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

// keyAt writes the index of a cell, or nothing outside the grid.
func keyAt(level int, x, y uint64) string {
	if max(x, y)>>level > 0 {
		return ""
	}
	return fmt.Sprint(encode(level, x, y))
}

func hilbertFinder(t *testing.T) *finder.Finder {
	f, err := hilbert.NewFinder(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// hardRows feeds the hard cases of a level to an implementation.
func hardRows(t *testing.T, level int, row func(x, y uint64) string) string {
	cases, _, err := audit.HardCases(t.Context(), hilbertFinder(t), level, 0)
	if err != nil {
		t.Fatal(err)
	}
	var rows strings.Builder
	for _, c := range cases {
		rows.WriteString(row(c.Coordinates[0].Uint64(), c.Coordinates[1].Uint64()) + "\n")
	}
	return rows.String()
}

func auditRows(t *testing.T, level int, rows string, options audit.DumpOptions) (*audit.SampleReport, error) {
	d, err := audit.ReadDump(t.Context(), strings.NewReader(rows), "f", options)
	if err != nil {
		return nil, err
	}
	return audit.Samples(t.Context(), hilbertFinder(t), d, audit.SampleOptions{Level: &level})
}

// wantCause checks that a report names a cause, or with "" that it has no wrong row.
func wantCause(t *testing.T, r *audit.SampleReport, err error, want string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	named := slices.ContainsFunc(r.Causes, func(cause audit.Cause) bool { return strings.Contains(cause.Message, want) })
	if faulty := want != ""; (r.Wrong > 0) != faulty || named != faulty {
		t.Errorf("%d rows are wrong, read as %q, for %q; want %q", r.Wrong, r.Reading.How, r.Causes, want)
	}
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
		{"signed 32 bits", "signed 32-bit", 17, func(x, y uint64) string { return fmt.Sprint(int32(encode(17, x, y)), x, y) }},
		{"encoder drops a bit", "index only ever lacks bit 9,", 12, func(x, y uint64) string { return fmt.Sprint(encode(12, x, y)&^512, x, y) }},
		{"decoder adds bits", "y only ever has bits 2 to 3 set", 12, func(x, y uint64) string { return fmt.Sprint(encode(12, x, y), x, y|12) }},
		{"one block wrong", "lie in cell 10 of level 2", 12, func(x, y uint64) string {
			index := encode(12, x, y)
			if index>>20 == 10 {
				index = (index*77777 + 5) % (1 << 24)
			}
			return fmt.Sprint(index, x, y)
		}},
		{"signed", "signed 64-bit", 32, func(x, y uint64) string { return fmt.Sprint(int64(encode(32, x, y)), x, y) }},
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
			r, err := auditRows(t, c.level, hardRows(t, c.level, c.row), audit.DumpOptions{})
			wantCause(t, r, err, c.cause)
		})
	}
}

func TestASpreadsheetsRoundingIsNoFaultOfTheCode(t *testing.T) {
	rows := hardRows(t, 30, func(x, y uint64) string {
		digits := strconv.FormatUint(encode(30, x, y), 10)
		return fmt.Sprint(digits[:min(15, len(digits))]+strings.Repeat("0", max(0, len(digits)-15)), " ", x, y)
	})
	if _, err := auditRows(t, 30, rows, audit.DumpOptions{}); err == nil || !strings.Contains(err.Error(), "has been rounded") {
		t.Errorf("got %v", err)
	}
}

func TestAFewRowsDoNotShowWhereTheyCountFrom(t *testing.T) {
	if r, err := auditRows(t, 5, fmt.Sprint(encode(5, 7, 9)+1, 7, 9), audit.DumpOptions{}); err == nil || !strings.Contains(err.Error(), "--base") {
		t.Errorf("got %+v (%v)", r, err)
	}
}

func TestFaultsOfNeighboursAreNamed(t *testing.T) {
	const level = 6
	around := func(key func(x, y, fromX, fromY uint64) string) string {
		return hardRows(t, level, func(x, y uint64) string {
			return strings.Join([]string{keyAt(level, x, y), key(x-1, y, x, y), key(x+1, y, x, y), key(x, y-1, x, y), key(x, y+1, x, y)}, ",")
		})
	}
	right := around(func(x, y, _, _ uint64) string { return keyAt(level, x, y) })
	clamped := around(func(x, y, fromX, fromY uint64) string { return cmp.Or(keyAt(level, x, y), keyAt(level, fromX, fromY)) })
	marked := around(func(x, y, _, _ uint64) string { return cmp.Or(keyAt(level, x, y), "4294967295") })
	for _, c := range []struct{ header, rows, none, cause string }{
		{"key,f0,f1,f2,f3", right, "", ""},
		{"key,west,east,south,north", right, "", ""},
		{"key,left,right,up,down", right, "", ""},
		{"key,f2,f1,f0,f3", right, "", "f2 holds facet 0 (-x) and f0 holds facet 2 (-y)"},
		{"key,f0,f1,f2,f3", clamped, "", "--none self"},
		{"key,f0,f1,f2,f3", clamped, "self", ""},
		{"key,f0,f1,f2,f3", marked, "", "--none 4294967295"},
		{"key,f0,f1,f2,f3", marked, "4294967295", ""},
	} {
		r, err := auditRows(t, level, c.header+"\n"+c.rows, audit.DumpOptions{None: c.none})
		wantCause(t, r, err, c.cause)
	}
}

func TestAGridOfAnotherShapeIsNamed(t *testing.T) {
	var rows strings.Builder
	rows.WriteString("key,x,y,east\n")
	for cell := range uint64(5 * 3) {
		x, y := cell%5, cell/5
		fmt.Fprintf(&rows, "%d,%d,%d,%s\n", encode(3, x, y), x, y, keyAt(3, x+1+x/4*8, y))
	}
	r, err := auditRows(t, 3, rows.String(), audit.DumpOptions{})
	wantCause(t, r, err, "a rectangle of 5 x 3 cells")
}

func TestKeysInTheirNativeForms(t *testing.T) {
	const level = 5
	inBase := func(base, digits int, n uint64) string {
		return fmt.Sprintf("%0*s", digits, strconv.FormatUint(n, base))
	}
	for how, key := range map[string]func(x, y uint64) string{
		"coarser levels first": func(x, y uint64) string { return fmt.Sprint(encode(level, x, y) + 341) },
		"marker before":        func(x, y uint64) string { return fmt.Sprint(encode(level, x, y) + 1024) },
		"S2's": func(x, y uint64) string {
			return fmt.Sprint(uint64(s2.CellIDFromFacePosLevel(4, encode(level, x, y)<<51, level)))
		},
		"digit for each level": func(x, y uint64) string { return inBase(4, level, encode(level, x, y)) },
		"binary":               func(x, y uint64) string { return inBase(2, 2*level, encode(level, x, y)) },
		"a row on each line":   func(x, y uint64) string { return "0b" + inBase(2, 0, encode(level, x, y)) },
		"corner on level 16":   func(x, y uint64) string { return fmt.Sprint(encode(16, x<<11, y<<11)) },
		"zeros down to level":  func(x, y uint64) string { return fmt.Sprint(encode(level, x, y) << 54) },
		"base 32": func(x, y uint64) string {
			const digits = "0123456789bcdefghjkmnpqrstuvwxyz"
			return string([]byte{digits[encode(level, x, y)/32], digits[encode(level, x, y)%32]})
		},
	} {
		t.Run(how, func(t *testing.T) {
			rows := hardRows(t, level, func(x, y uint64) string { return fmt.Sprintf("%s %d %d", key(x, y), x, y) })
			r, err := auditRows(t, level, rows, audit.DumpOptions{})
			wantCause(t, r, err, "")
			if !strings.Contains(strings.Join(r.Reading.How, ";"), how) {
				t.Errorf("read as %q", r.Reading.How)
			}
			r, err = auditRows(t, level, rows+key(3, 4)+" 4 3\n", audit.DumpOptions{})
			if err != nil || r.Wrong != 1 {
				t.Errorf("with a wrong row: %+v (%v)", r, err)
			}
		})
	}
}

func TestAnUnknownOffsetIsNeitherRightNorWrong(t *testing.T) {
	rows := hardRows(t, 4, func(x, y uint64) string { return fmt.Sprint(encode(4, x, y)+7000, x, y) })
	if _, err := auditRows(t, 4, rows, audit.DumpOptions{}); err == nil || !strings.Contains(err.Error(), "--keys offset=7000") {
		t.Errorf("got %v", err)
	}
	r, err := auditRows(t, 4, rows, audit.DumpOptions{Keys: "offset=7000"})
	wantCause(t, r, err, "")
	r, err = auditRows(t, 4, rows, audit.DumpOptions{Keys: "plain"})
	wantCause(t, r, err, "No known cause")
}

func TestDumpsWithoutAColumnOfKeysOrOfCells(t *testing.T) {
	const level, side = 3, 8
	var matrix, tiles strings.Builder
	ordered := make([]string, side*side)
	for y := range uint64(side) {
		for x := range uint64(side) {
			fmt.Fprint(&matrix, encode(level, x, y), " ")
			fmt.Fprintf(&tiles, "%d,%d,%d,%d\n", level, x, y, encode(level, x, y)+21)
			ordered[encode(level, x, y)] = fmt.Sprintf("(%d, %d)", x, y)
		}
		matrix.WriteString("\n")
	}
	for _, rows := range []string{matrix.String(), "z,x,y,tile_id\n1,0,1,2\n" + tiles.String(), strings.Join(ordered, "\n"), "[" + strings.Join(ordered, ", ") + "]"} {
		r, err := auditRows(t, level, rows, audit.DumpOptions{})
		wantCause(t, r, err, "")
		if r.Rows < side*side {
			t.Errorf("%d rows were checked", r.Rows)
		}
	}
}

func TestDiagonalsAndPeriodicAxes(t *testing.T) {
	const level, side = 4, 16
	ends := func(x uint64) uint64 { return x }
	wraps := func(x uint64) uint64 { return x % side }
	clamps := func(x uint64) uint64 { return uint64(max(0, min(side-1, int64(x)))) }
	for _, c := range []struct {
		header   string
		onX, onY func(uint64) uint64
		periodic []int
		cause    string
	}{
		{"key,west,north,nw,se", ends, ends, nil, ""},
		{"key,left,down,bottom_left,top_right", ends, ends, nil, ""},
		{"key,-x,+y,x-y+,+x-y", wraps, ends, []int{0}, ""},
		{"key,west,north,se,nw", ends, ends, nil, "se holds the diagonal (-1, 1)"},
		{"key,west,north,nw,se", wraps, wraps, nil, "give --periodic x,y"},
		{"key,west,north,nw,se", ends, wraps, []int{0}, "along y, and --periodic names x"},
		{"key,west,north,nw,se", ends, ends, []int{0}, "along no axis"},
		{"key,west,north,nw,se", clamps, clamps, []int{0}, "clamp along x and y"},
	} {
		rows := hardRows(t, level, func(x, y uint64) string {
			at := func(x, y uint64) string { return keyAt(level, c.onX(x), c.onY(y)) }
			return strings.Join([]string{at(x, y), at(x-1, y), at(x, y+1), at(x-1, y+1), at(x+1, y-1)}, ",")
		})
		d, errRead := audit.ReadDump(t.Context(), strings.NewReader(c.header+"\n"+rows), "f", audit.DumpOptions{})
		f, errPeriodic := hilbertFinder(t).Periodic(c.periodic...)
		if err := errors.Join(errRead, errPeriodic); err != nil {
			t.Fatal(err)
		}
		r, err := audit.Samples(t.Context(), f, d, audit.SampleOptions{Level: new(level)})
		wantCause(t, r, err, c.cause)
	}
}

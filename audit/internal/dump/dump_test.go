package dump_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
)

func read(t *testing.T, content string) (rows string, err error) {
	d, err := dump.Read(t.Context(), strings.NewReader(content), "f")
	for i := 0; err == nil && i < d.Len(); i++ {
		rows += d.Row(i).Number(d.Row(i).Index) + d.Row(i).Cell()
	}
	return rows, err
}

func TestDumpsAsPeopleMakeThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("index\tx\ty\r\n0\t1\t2\r\n100000\t3\t4\r\n")
	for _, content := range []string{
		"0,1,2\n100000,3,4", wide, "\ufeffKey;X;Y\r\n;;\r\n0;1;2\r\n\r\n100000;3,0;4,00\r\n", "d x y\r   0  1  2\r100000  3  4\r",
		"Hilbert x y dump for d = 2\n\n0\t1\t2\n100000\t3\t4\n", "Level 2, by me\nindex,x,y,\n0,1,2,\n100000,3.0,4.,\n",
		"y,x,hilbert_key\n2,1,0\n4,3,100000\n", ",index,x,y,note\n0,0,1,2,\"a, b\"\n1,100000,3,4\n", "x0|x1|whatever\n--+--+--\n1|2|0\n3|4|100000\n",
		"# index x y\n# saved today\n0.000000000000000000e+00 1.0e+00 2e0\n1.000000000000000000e+05 3 4\n", "sep=;\n\"0\";\"1\";=\"2\"\n1e+05;+3;0x4\n",
		"0: (1, 2)\n100000: (3, 4)\n", "row,col,key\n1,2,0\n3,4,100000\n", "a,b,c\n0,1,2\n100000,3,4\n", ",,0,1,2\n,,100000,3,4\n",
	} {
		if got, err := read(t, content); err != nil || got != "0(1, 2)100000(3, 4)" {
			t.Errorf("%q gives %s (%v)", content, got, err)
		}
	}
	if got, err := read(t, "18446744073709551615,1\n-9223372036854775808,−1"); got != "18446744073709551615(1)-9223372036854775808(-1)" {
		t.Errorf("got %s (%v)", got, err)
	}
}

func TestWhatCannotBeReadNamesTheLineAndTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"0,0,0\n\n1.15292E+18,1,1":        `f:3: "1.15292E+18" in column 1 has been rounded`,
		"NaN 0 0\n1 1 1":                  "f:1: .* neither a row",
		"index,x\nNaN,0\n1,1":             "f:2: .* is no number",
		"0,0,0\n#N/A,1,1":                 "f:2: .* is no number",
		"9007199254740993.0,1,1":          "f:1: .* has been rounded",
		"9.007199254740992e+15,1,1":       "f:1: .* has been rounded",
		"0;0;0\n1.024;1;1":                "f:2: .* is ambiguous",
		"0,0,0\n1,0.5,1":                  "f:2: .* no whole number",
		"0,0,0\n1,x,1":                    "f:2: .* column 2 is no number",
		"0,0,O\n1,1,1":                    "f:1: .* neither a row of numbers nor a title",
		"0,0,0\n1,024,1,1":                "f:2: this row has 4 columns, but the table has 3",
		"index,x,y\n1,0,0,0":              "f:2: .* but the header names 3",
		"18446744073709551616,0":          "f:1: .* does not fit in 64 bits",
		"index,key,x,y\n0,0,0,0":          "f:2: .* could be the index",
		"index,x,z\n0,0,0":                "f:2: .* skips a coordinate",
		"a,b,x,y\n0,0,0,0":                "f:2: .* which column is the index",
		"index,x,y\n":                     "f: there are no rows",
		strings.Repeat("1,", 40_000):      "f:1: the line is longer",
		strings.Repeat("words\n", 40_000): "f:21: there are no rows",
	} {
		if _, err := read(t, content); err == nil || !regexp.MustCompile(strings.ReplaceAll(want, "+", `\+`)).MatchString(err.Error()) {
			t.Errorf("%.40q gives %v, want %q", content, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("title\nindex;x;y;f0\n0;1,0;2e0;\n")
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := read(t, content); err != nil && !strings.HasPrefix(fmt.Sprint(err), "f:") {
			t.Errorf("%q does not name the place", err)
		}
	})
}

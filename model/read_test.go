package model_test

import (
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	burntsushi "github.com/BurntSushi/toml"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

var update = flag.Bool("update", false, "rewrite the expected messages in testdata")

func read(source string) (*model.Model, error) {
	return model.Read(strings.NewReader(source), "m.toml")
}

func written(t rapid.TB, m *model.Model) string {
	var s strings.Builder
	if err := m.Write(&s); err != nil {
		t.Fatal(err)
	}
	return s.String()
}

const clean = `root = "é"
[states."é"]
points = [[-1], [1]]
next = ["é", "é"]
children = [[[-1], ["1/2"]], [["1/2"], [1]]]
`

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encoded := func(e encoding.Encoding) string {
		s, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	want := written(t, brute.Must(read(clean)))
	for name, source := range map[string]string{
		"byte-order mark":    "\uFEFF" + clean,
		"UTF-16 LE":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":          encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":             encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":       encoded(charmap.Windows1252),
		"CRLF":               strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline":    strings.TrimSpace(clean),
		"letter case":        strings.NewReplacer("root", "Root", "states", "STATES", "next", "Next").Replace(clean),
		"spaces in fraction": strings.ReplaceAll(clean, "1/2", " 1 / 2 "),
		"decimals":           strings.NewReplacer(`"1/2"`, "5e-1", "[1]", "[1.0]").Replace(clean),
		"minus":              strings.ReplaceAll(clean, "-1", "−1"),
		"quoted minus":       strings.ReplaceAll(clean, "-1", `"−1"`),
		"no-break spaces":    strings.ReplaceAll(clean, " ", "\u00A0"),
		"bare name":          strings.ReplaceAll(clean, `states."é"`, "states.é"),
		"inline tables":      `root = 'é'` + "\n" + `States = {"é" = {Points = [[-1], [0x1]], next = ["é", "é"], children = [[[-1], [0.5]], [[0.5], [1]]]}}`,
	} {
		if m, err := read(source); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := written(t, m); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestNumbersAreExact(t *testing.T) {
	for source, want := range map[string]string{
		"0.1": "1/10", "0.1000000000000000000001": "1000000000000000000001/10000000000000000000000",
		"123456789012345678901234567890": "123456789012345678901234567890",
		"1_000.5":                        "2001/2", "1e0_1": "10", "1e-30": "1/1" + strings.Repeat("0", 30), `"-8/7"`: "-8/7", `"0.25"`: "1/4", `"010/4"`: "5/2",
	} {
		m, err := read(strings.Replace(clean, "[-1]", "["+source+"]", 1))
		if err != nil || m.Points(0)[0][0].String() != want {
			t.Errorf("%s: want %s, got error %v", source, want, err)
		}
	}
}

// TestMessages reads each file of an archive, and wants the messages that follow it.
func TestMessages(t *testing.T) {
	const path = "testdata/messages.txtar"
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(archive.Files); i += 2 {
		file, want := archive.Files[i], &archive.Files[i+1]
		m, err := model.Read(strings.NewReader(string(file.Data)), file.Name)
		if err == nil {
			err = model.Problems(m.Warnings())
		}
		if got := err.Error() + "\n"; *update {
			want.Data = []byte(got)
		} else if got != string(want.Data) {
			t.Errorf("got\n%s\nwant\n%s", got, want.Data)
		}
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("#", len(p))), nil }

func TestLimits(t *testing.T) {
	point := func(p string) io.Reader { return strings.NewReader(strings.Replace(clean, "[[-1], [1]]", p, 1)) }
	grid := func(g string) io.Reader { return strings.NewReader("grid = {" + g + "}\n" + clean) }
	for name, source := range map[string]io.Reader{
		"file":      endless{},
		"nesting":   point(strings.Repeat("[", 1e6)),
		"key":       strings.NewReader(strings.Repeat("a.", 1e5) + "a = 1"),
		"digits":    point("[[" + strings.Repeat("9", 1001) + "], [1]]"),
		"exponent":  point("[[1e999999999999], [1]]"),
		"points":    point("[" + strings.Repeat("[1],", 4097) + "]"),
		"dimension": point("[[" + strings.Repeat("1,", 33) + "]]"),
		"grid":      grid("dimension = 64, k = 2"),
		"subcubes":  grid("dimension = 12, k = 2000000000"),
		"list":      point("[" + strings.Repeat("[1],", 1e6) + "]"),
		"string":    strings.NewReader(`name = """` + strings.Repeat("\n", 2e6)),
		"value":     point("[[" + strings.Repeat("x", 2e6) + "]]"),
		"children":  strings.NewReader(strings.Replace(clean, `next = [`, `next = [`+strings.Repeat(`"é",`, 1<<16), 1)),
	} {
		if _, err := model.Read(source, "m.toml"); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

// A list of this length goes to the parser in pieces.
func TestPlacesInALongList(t *testing.T) {
	const count = 20_000
	children := slices.Repeat([]string{"[[0], [1]], # é"}, count)
	source := func() string {
		return "root = 0\n[states.0]\npoints = [[0], [1]]\nnext = [" + strings.Repeat("0,", count) + "]\nchildren = [\n" + strings.Join(children, "\n") + "\n]"
	}
	children[count-2] = "[[0], [123456789012345678901234567890]],"
	m := brute.Must(read(source()))
	if at := m.ChildLocation(0, count-1); at.Line != count+5 || m.States()[0].Children[count-2][1][0].String() != "123456789012345678901234567890" {
		t.Errorf("the last child is at %v", at)
	}
	for child, want := range map[string]string{
		"[[0], [1, 2]],":     ":7: this point has 2 coordinates",
		"[[0], [1/2]],":      ":8: a fraction needs quotes",
		"[[0], [true]],":     ":8: expected a number",
		"[[0], [1]] [[0]],":  ":12: this is not valid TOML",
		"[[0], [{a = 1}]],":  ":8: expected a number, found a table",
		"[[0], [1]],, [[0]]": ":12: this is not valid TOML",
	} {
		children[15_000] = child
		if _, err := read(source()); err == nil || !strings.HasPrefix(err.Error(), "m.toml:15006"+want) {
			t.Errorf("%s: got %.200v", child, err)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, m := range []*model.Model{brute.Must(hilbert.Model(2)), brute.Must(hilbert.Model(7)), brute.Must(hilbert.LocalModel(7))} {
		source := written(b, m)
		b.Run(m.Name(), func(b *testing.B) {
			b.SetBytes(int64(len(source)))
			for b.Loop() {
				brute.Must(read(source))
			}
		})
	}
}

func TestWrittenModelsReadBack(t *testing.T) {
	seeded.Check(t, 150, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		if rapid.Bool().Draw(t, "as matrices") {
			m = brute.InMatrixForm(m, brute.Skew(m.Dimension()))
		}
		name := rapid.StringN(1, 8, -1).Draw(t, "name") + "."
		spec := m.Spec()
		root := spec.States[m.Root()]
		root.Name = name
		spec.Name = name
		spec.Root = name
		spec.States = append([]model.State{root}, spec.States...)
		m = brute.Must(model.New(spec))

		source := written(t, m)
		back, err := read(source)
		if err != nil || back.Name() != name || written(t, back) != source {
			t.Fatalf("%s\nreads back with error %v", source, err)
		}
		for cell := range m.Cells(2) {
			if same, _ := back.Cell(cell.Path...); same.State != cell.State || !exact.EqualRows(same.Points, cell.Points) {
				t.Fatalf("%v reads back as %v", cell, same)
			}
		}
		var other struct{ Root string }
		if _, err := burntsushi.Decode(source, &other); err != nil || other.Root != name {
			t.Fatalf("a plain TOML decoder makes %q (%v) of\n%s", other.Root, err, source)
		}
	})
}

func FuzzRead(f *testing.F) {
	examples, _ := filepath.Glob("../examples/*.toml")
	for _, path := range examples {
		source, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(source))
	}
	archive, err := txtar.ParseFile("testdata/messages.txtar")
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range archive.Files {
		f.Add(string(file.Data))
	}
	f.Fuzz(func(t *testing.T, source string) {
		m, err := read(source)
		if err != nil {
			if problems, ok := errors.AsType[model.Problems](err); !ok || problems[0].Location.Line < 1 || problems[0].Location.Column < 1 {
				t.Fatalf("an error without a location: %v", err)
			}
			return
		}
		if _, err := m.Cell(0, 1); err != nil {
			t.Fatal(err)
		}
		// A long decimal can make a fraction that is past the limit on digits.
		if back, err := read(written(t, m)); err == nil && written(t, back) != written(t, m) || err != nil && !strings.Contains(err.Error(), "limit") {
			t.Fatalf("does not read back: %v", err)
		}
	})
}

package picture_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/picture"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func drawn(t rapid.TB, m *model.Model, level int, labels ...picture.Label) *picture.Curve {
	curve, err := picture.DrawCurve(context.Background(), m, picture.Options{Level: level, Curves: []int{level}, Labels: labels, Size: 400, MostCells: 1000})
	if err != nil {
		t.Fatal(err)
	}
	return curve
}

func written(t rapid.TB, f *picture.Figure, format picture.Format) string {
	var file bytes.Buffer
	if err := f.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// textsOf parses an SVG, which may hold only the elements that we draw.
func textsOf(t rapid.TB, svg string) (texts []string) {
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil || strings.Contains(fmt.Sprint(token), "NaN") {
			t.Fatalf("got %v (%v)", token, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Fatalf("there is an element %s", token.Name.Local)
			}
		case xml.CharData:
			if words := strings.TrimSpace(string(token)); words != "" {
				texts = append(texts, words)
			}
		}
	}
}

func TestLabelsAreThoseOfTheThesis(t *testing.T) {
	got := textsOf(t, written(t, drawn(t, brute.Must(hilbert.Model(2)), 2, picture.Positions, picture.Digits, picture.States).Figure, picture.SVG))
	if len(got) != 16 || got[1] != "1 01 A" || got[14] != "14 32 B" {
		t.Errorf("got %q", got)
	}
}

func TestTheCurveDarkensTowardsItsStart(t *testing.T) {
	curve := drawn(t, brute.Must(hilbert.Model(2)), 2)
	image, err := png.Decode(strings.NewReader(written(t, curve.Figure, picture.PNG)))
	if err != nil {
		t.Fatal(err)
	}
	dots, before := float64(image.Bounds().Dx())/curve.Width, 0.0
	for position, corners := range curve.Outlines {
		middle := r2.Scale(dots/2, r2.Add(corners[0], corners[2]))
		r, g, b, _ := image.At(int(middle.X), image.Bounds().Dy()-int(middle.Y)).RGBA()
		grey := (0.3*float64(r) + 0.59*float64(g) + 0.11*float64(b)) / 0xFFFF
		if grey <= before || grey > 0.75 {
			t.Fatalf("in cell %d the curve has the grey %.2f, after %.2f", position, grey, before)
		}
		before = grey
	}
}

func TestGospersHexagonsAreRegular(t *testing.T) {
	for _, corners := range drawn(t, brute.Must(gosper.Model()), 2).Outlines {
		side := r2.Norm(r2.Sub(corners[0], corners[1]))
		for i := range 6 {
			if across := r2.Norm(r2.Sub(corners[i], corners[(i+3)%6])); math.Abs(across/side-2) > 1e-6 {
				t.Fatalf("got %v", corners)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	m := brute.WithHostileNames(brute.Must(hilbert.Model(2)))
	f := drawn(t, m, 0, picture.States).Figure
	if got := textsOf(t, written(t, f, picture.SVG)); len(got) != 1 || !strings.HasPrefix(got[0], `H</script>*/\input{x}\n`) {
		t.Errorf("got %q", got)
	}
	if tikz := written(t, f, picture.TikZ); strings.Contains(tikz, `\input`) || !strings.Contains(tikz, `{\ttfamily\char92}input{\ttfamily\char123}x`) {
		t.Errorf("got %s", tikz)
	}
	if pdf := written(t, f, picture.PDF); !strings.HasPrefix(pdf, "%PDF-") {
		t.Errorf("got %.20q", pdf)
	}
}

func TestRandomModelsAndAllTheirWitnessesDraw(t *testing.T) {
	kinds := map[string]bool{}
	seeded.Check(t, 200, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		textsOf(t, written(t, drawn(t, m, 2).Figure, picture.SVG))
		r := checker.Verify(t.Context(), m)
		for _, v := range report.Violations(r) {
			f, err := picture.DrawViolation(t.Context(), r, v.Violation)
			if err != nil {
				t.Fatal(v.Name, err)
			}
			if texts := textsOf(t, written(t, f, picture.SVG)); texts[len(texts)-1] != v.Title {
				t.Fatalf("%s: got %q", v.Name, texts)
			}
			kinds[v.Name] = true
		}
	})
	if len(kinds) != 11 {
		t.Errorf("drew only %v", kinds)
	}
}

func TestNeighborsAreThoseOfBruteForce(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		r, level := checker.Verify(t.Context(), m), brute.Depth(m, 27)
		if r.R3.Status != checker.Pass {
			t.Skip("neighbours need not be unique")
		}
		want := brute.Examine(m, level).Levels[level]
		across, err := picture.Neighbors(t.Context(), r, want.Cells)
		if err != nil {
			t.Fatal(err)
		}
		for position, neighbors := range across {
			for facet, got := range neighbors {
				if other, ok := want.Across[position][brute.FacetKey(r.Facets[want.Cells[position].State][facet])]; ok != (got >= 0) || ok && got != other {
					t.Fatalf("facet %d of cell %d: got %d", facet, position, got)
				}
			}
		}
	})
}

// The square of this branching does not fit in 32 bits.
func TestDeepestLevelOfTheWidestModel(t *testing.T) {
	state := model.State{Name: "G", Next: slices.Repeat([]string{"G"}, 1<<16)}
	for x := range 1 << 16 {
		state.Cells = append(state.Cells, []int{x})
	}
	m := brute.Must(model.New(model.Spec{Name: "line", Root: "G", Grid: &model.Grid{Dimension: 1, K: 1 << 16}, States: []model.State{state}}))
	if got := picture.DeepestLevel(m, 1<<16); got != 1 {
		t.Errorf("got level %d", got)
	}
}

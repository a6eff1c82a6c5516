package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/picture"
	"github.com/sfccheck/sfccheck/internal/text"
)

var (
	//go:embed page/report.html page/tables.html
	pageTemplates embed.FS
	//go:embed page/report.css
	pageStyle string
	//go:embed page/report.js
	pageScript string
)

// An HTML gathers reports for one page that needs no other file.
type HTML struct {
	Version string // of sfccheck
	models  []htmlModel
}

type htmlModel struct {
	Name, Upshot, SHA256    string
	Verdict                 checker.Verdict
	Conditions              []htmlCondition
	Warnings                []drawn[warning]
	Failures                []drawn[failure]
	Policy, Facts, Locality []fact
	Curve                   drawn[htmlCurve]
	Group                   []fact
	Tables                  *htmlTables
}

type htmlCondition struct {
	Name, Meaning string
	checker.Condition
}

// drawn is something with its picture, or with the reason that there is none.
type drawn[T any] struct {
	Item    T
	Picture template.HTML
	Refusal string
}

type htmlCurve struct {
	Level         int
	Width, Height float64
	Cells         []htmlCell // nil unless they can be pointed at
}

type htmlCell struct{ Outline, State, Neighbors string }

// Add adds a model's section. Its pictures are drawn even past a time-out, since
// they are small, and the report is worth less without them.
func (h *HTML) Add(ctx context.Context, v Verification) {
	locality := localityFacts(ctx, v.Report)
	ctx = context.WithoutCancel(ctx)
	m := htmlModel{
		Locality: locality,
		Name:     text.Safe(v.Model.Name()), Upshot: upshot(v.Report), SHA256: v.SHA256, Verdict: v.Verdict,
		Policy: v.policyFacts(), Facts: facts(v.Report), Curve: drawCurve(ctx, v.Report), Group: groupDetails(v.Report), Tables: tablesForPage(v.Report),
	}
	for name, c := range v.Conditions() {
		m.Conditions = append(m.Conditions, htmlCondition{name, meaning[name], *c})
	}
	for _, w := range warnings(v.Report) {
		figure, err := picture.DrawViolation(ctx, v.Report, w.violation(w.Witness))
		m.Warnings = append(m.Warnings, withPicture(w, figure, err))
	}
	for _, f := range v.failures() {
		figure, err := picture.DrawViolation(ctx, v.Report, f.violation())
		m.Failures = append(m.Failures, withPicture(f, figure, err))
	}
	h.models = append(h.models, m)
}

func withPicture[T any](item T, figure *picture.Figure, err error) drawn[T] {
	var svg bytes.Buffer
	if err == nil {
		err = figure.Write(&svg, picture.SVG)
	}
	if err != nil {
		return drawn[T]{Item: item, Refusal: "Not drawn: " + err.Error() + "."}
	}
	_, element, _ := strings.Cut(svg.String(), "<svg")
	return drawn[T]{Item: item, Picture: template.HTML("<svg" + element)} // package picture has escaped all text
}

func drawCurve(ctx context.Context, r *checker.Report) drawn[htmlCurve] {
	const mostCells = 1 << 12
	m := r.Model
	level := max(1, picture.DeepestLevel(m, 100))
	curve, err := picture.DrawCurve(ctx, m, picture.Options{Level: level, Curves: []int{level}, Size: 400, MostCells: mostCells})
	if err != nil {
		return withPicture(htmlCurve{}, nil, err)
	}
	shown := htmlCurve{Level: level, Width: math.Ceil(curve.Width), Height: math.Ceil(curve.Height)}
	if m.Dimension() > 2 {
		return withPicture(shown, curve.Figure, nil)
	}

	cells, err := picture.Cells(ctx, m, level, mostCells)
	across := make([][]int, len(cells))
	if err == nil && r.Facets != nil {
		across, err = picture.Neighbors(ctx, r, cells)
	}
	for position := 0; position < len(cells) && err == nil; position++ {
		var outline []string
		for _, p := range curve.Outlines[position] {
			outline = append(outline, fmt.Sprintf("%.1f,%.1f", p.X, shown.Height-p.Y))
		}
		shown.Cells = append(shown.Cells, htmlCell{strings.Join(outline, " "), text.Safe(m.States()[cells[position].State].Name), text.Ints(across[position])})
	}
	return withPicture(shown, curve.Figure, err)
}

// Write writes the page.
func (h *HTML) Write(w io.Writer) error {
	page, err := template.ParseFS(pageTemplates, "page/*.html")
	if err != nil {
		return err
	}
	scriptHash := sha256.Sum256([]byte(pageScript))
	var whole bytes.Buffer
	if err := page.ExecuteTemplate(&whole, "report.html", struct {
		Version, ScriptHash string
		Style               template.CSS
		Script              template.JS
		Models              []htmlModel
	}{h.Version, base64.StdEncoding.EncodeToString(scriptHash[:]), template.CSS(pageStyle), template.JS(pageScript), h.models}); err != nil {
		return err
	}
	_, err = whole.WriteTo(w)
	return err
}

package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/registry"
)

// A CurveList is all curves that have a name.
type CurveList struct {
	Curves []ListedCurve
	// Catalogue is the names of the published curves that no other curve hides.
	Catalogue []string
}

// A ListedCurve is a plugin or a model file, with its description or the failure to get one.
type ListedCurve struct {
	Executable registry.Executable
	ModelFile  bool
	// Source is where the curve was installed from, if that is recorded.
	Source  string
	Curve   registry.Curve
	Failure error
	// Hidden is the paths of later plugins with the same name.
	Hidden []string
}

// Text writes the curves for people to read.
func (all CurveList) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	for _, l := range all.Curves {
		name := p.styled(bold, l.Executable.Name)
		if l.Failure != nil {
			fmt.Fprintf(p, "%s: %s\n  %s\n\n", name, p.styled(red, "broken"), strings.ReplaceAll(l.Failure.Error(), "\n", "\n  "))
			continue
		}
		origin := strings.TrimPrefix(text.Safe(text.Clip(l.Curve.Version, 40))+", "+l.Executable.String(), ", ")
		fmt.Fprintf(p, "%s: %s (%s)\n", name, text.Safe(text.Clip(l.Curve.Summary, 200)), origin)
		var lines []fact
		for _, parameter := range l.Curve.Parameters {
			allowed := fmt.Sprintf("%d to %d", parameter.Min, parameter.Max)
			if len(parameter.Choices) > 0 {
				allowed = text.List(parameter.Choices, "or")
			}
			about := strings.TrimPrefix(parameter.Summary+": "+allowed, ": ")
			lines = append(lines, fact{text.Safe(text.Clip(parameter.Name+"="+parameter.Default, 80)), text.Safe(text.Clip(about, 400))})
		}
		p.facts(lines)
		if l.Source != "" {
			fmt.Fprintln(p, "  installed from", l.Source)
		}
		p.WriteByte('\n')
	}
	if all.Catalogue != nil {
		fmt.Fprintf(p, "%s: published curves, without parameters\n", p.styled(bold, "The catalogue"))
		p.paragraph("  ", strings.Join(all.Catalogue, ", "))
		p.WriteByte('\n')
	}
	p.WriteString("The values shown are the defaults. Give others as in: sfccheck verify peano:d=3,k=5\n")
	return p.writeTo(w)
}

type curveJSON struct {
	Name       string          `json:"name"`
	Version    string          `json:"version"`
	Summary    string          `json:"summary"`
	BuiltIn    bool            `json:"built_in"`
	Path       string          `json:"path"`
	ModelFile  bool            `json:"model_file,omitempty"`
	Source     string          `json:"source,omitempty"`
	Parameters []parameterJSON `json:"parameters"`
	Hides      []string        `json:"hides,omitempty"`
	Error      string          `json:"error,omitempty"`
}

type parameterJSON struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Default string   `json:"default"`
	Choices []string `json:"choices,omitempty"`
	Min     *int     `json:"min,omitempty"`
	Max     *int     `json:"max,omitempty"`
}

// JSON writes the curves as one JSON object.
func (all CurveList) JSON(w io.Writer) error {
	curves := make([]curveJSON, len(all.Curves))
	for i, l := range all.Curves {
		e := l.Executable
		curves[i] = curveJSON{e.Name, l.Curve.Version, l.Curve.Summary, e.Args != nil, e.Path, l.ModelFile, l.Source, []parameterJSON{}, l.Hidden, ""}
		if l.Failure != nil {
			curves[i].Error = l.Failure.Error()
		}
		for _, p := range l.Curve.Parameters {
			parameter := parameterJSON{Name: p.Name, Summary: p.Summary, Default: p.Default, Choices: p.Choices}
			if len(p.Choices) == 0 {
				parameter.Min, parameter.Max = &p.Min, &p.Max
			}
			curves[i].Parameters = append(curves[i].Parameters, parameter)
		}
	}
	return WriteJSON(w, struct {
		Format    int         `json:"format"`
		Curves    []curveJSON `json:"curves"`
		Catalogue []string    `json:"catalogue,omitempty"`
	}{jsonFormat, curves, all.Catalogue}, 2)
}

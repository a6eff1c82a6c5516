package report

import (
	"fmt"
	"io"
	"runtime"
	"slices"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/bench"
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Benchmark is the outcome of an experiment.
type Benchmark struct {
	Model   string
	Queries int
	Timings []bench.Timing
}

// Text writes a table for independent queries, and one for dependent ones.
func (b Benchmark) Text(w io.Writer) error {
	p := new(page)
	p.paragraph("", fmt.Sprintf("%s: nanoseconds per query, the median of %d runs of %s, on one thread (%s, %s kernels)",
		text.Safe(b.Model), bench.Runs, text.Count(b.Queries, "random query"), runtime.GOARCH, simd.Kernel()))
	for _, dependent := range []bool{false, true} {
		lines := bench.Lines(b.Timings, dependent)
		fmt.Fprintf(p, "\n%s\nlevel", bench.Title(dependent))
		for _, line := range lines {
			fmt.Fprintf(p, "%9s", line.Name())
		}
		for _, row := range lines[0].Timings {
			fmt.Fprintf(p, "\n%5d", row.Level)
			for _, line := range lines {
				if i := slices.IndexFunc(line.Timings, func(t bench.Timing) bool { return t.Level == row.Level }); i >= 0 {
					fmt.Fprintf(p, "%9.2f", line.Timings[i].Nanoseconds)
				} else {
					fmt.Fprintf(p, "%9s", "-")
				}
			}
		}
		p.WriteByte('\n')
	}
	p.WriteByte('\n')
	p.paragraph("", "plain is the thesis's algorithm, and depth the number of levels in the first look-up; both are given the state. "+
		"A plugin computes states itself. encode and decode are batch calls. schrack runs on a Morton curve with about as many cells.")
	return p.writeTo(w)
}

// JSON writes the timings as one JSON object.
func (b Benchmark) JSON(w io.Writer) error {
	return WriteJSON(w, struct {
		Format  int            `json:"format"`
		Model   string         `json:"model"`
		Queries int            `json:"queries"`
		Runs    int            `json:"runs"`
		Arch    string         `json:"arch"`
		Kernel  string         `json:"kernel"`
		Timings []bench.Timing `json:"timings"`
	}{jsonFormat, b.Model, b.Queries, bench.Runs, runtime.GOARCH, simd.Kernel(), b.Timings}, 2)
}

package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"
	"text/tabwriter"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Ratio is one figure of a curve's locality.
type Ratio struct {
	// Key names it in an option, and Title in text.
	Key, Title string
	checker.Enclosure
}

// Ratios lists the figures of l.
func Ratios(l *checker.Locality) []Ratio {
	return []Ratio{{"l1", "dilation in L1", l.L1}, {"l2", "dilation in L2", l.L2}, {"linf", "dilation in L∞", l.LInfinity}, {"box", "bounding box", l.Box}}
}

// Decimals returns the places that show a tolerance. Rounding both ends outwards to them
// widens an interval by at most a fiftieth of it.
func Decimals(tolerance float64) int {
	return min(17, max(0, int(math.Ceil(-math.Log10(tolerance))))+2)
}

// ends returns the ends in decimal, rounded outwards. high is empty if no bound was reached.
func (r Ratio) ends(decimals int) (low, high string) {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	floor := func(x float64) *big.Rat {
		exact := new(big.Rat).SetFloat64(x)
		return exact.SetFrac(new(big.Int).Div(new(big.Int).Mul(exact.Num(), scale), exact.Denom()), scale)
	}
	low = floor(r.Low).FloatString(decimals)
	if math.IsInf(r.High, 1) {
		return low, ""
	}
	return low, new(big.Rat).Neg(floor(-r.High)).FloatString(decimals)
}

// Interval words the enclosure.
func (r Ratio) Interval(decimals int) string {
	if math.IsInf(r.Low, 1) {
		return "unbounded"
	}
	low, high := r.ends(decimals)
	if high == "" {
		return "at least " + low
	}
	return low + " to " + high
}

// LocalityText writes one table, with a column for each model. For a single model it adds
// where each stretch lies.
func LocalityText(w io.Writer, all []*checker.Locality, decimals int) error {
	rows := make([][]string, 5)
	rows[0] = []string{""}
	for i, r := range Ratios(all[0]) {
		rows[1+i] = []string{r.Title}
	}
	for _, l := range all {
		rows[0] = append(rows[0], text.Safe(l.Model.Name()))
		for i, r := range Ratios(l) {
			rows[1+i] = append(rows[1+i], r.Interval(decimals))
			if len(all) == 1 && r.Witness != nil && !math.IsInf(r.Low, 1) {
				rows[1+i] = append(rows[1+i], stretchEnds(r.Witness))
			}
		}
	}
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // a Builder cannot fail
	out.WriteString("\nEach interval is proved to hold the worst ratio of any stretch. Smaller is better.\n")
	for _, l := range all {
		if math.IsInf(l.L2.Low, 1) {
			fmt.Fprintf(&out, "%s jumps %s.\n", text.Safe(l.Model.Name()), stretchEnds(l.L2.Witness))
		}
		if l.Stopped != nil {
			fmt.Fprintf(&out, "%s did not reach the tolerance: %v.\n", text.Safe(l.Model.Name()), l.Stopped)
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// stretchEnds words the ends of a stretch, to a few digits.
func stretchEnds(w *checker.Witness) string {
	var ends [2]string
	for i, cell := range w.Cells {
		point := cell.Points[0]
		if w.Points != nil {
			point = w.Points[i]
		}
		var numbers []string
		for _, x := range point {
			numbers = append(numbers, fmt.Sprintf("%.4g", math.Round(x.Float64()*1e4)/1e4))
		}
		ends[i] = "(" + strings.Join(numbers, ", ") + ")"
	}
	return "from " + ends[0] + " to " + ends[1]
}

// LocalityJSON writes one model's figures, on one line or indented.
func LocalityJSON(w io.Writer, l *checker.Locality, decimals int, oneLine bool) error {
	type figure struct {
		Unbounded bool         `json:"unbounded,omitempty"`
		Low       string       `json:"low,omitempty"`
		High      string       `json:"high,omitempty"`
		Witness   *witnessJSON `json:"witness,omitempty"`
	}
	var figures object[figure]
	for _, r := range Ratios(l) {
		f := figure{Unbounded: math.IsInf(r.Low, 1), Witness: witnessToJSON(l.Model, r.Witness)}
		if !f.Unbounded {
			f.Low, f.High = r.ends(decimals)
		}
		figures = append(figures, member[figure]{r.Key, f})
	}
	doc := struct {
		Format   int            `json:"format"`
		Model    string         `json:"model"`
		Stopped  string         `json:"stopped,omitempty"`
		Dilation object[figure] `json:"dilation"`
		Box      figure         `json:"box"`
	}{Format: jsonFormat, Model: l.Model.Name(), Dilation: figures[:3], Box: figures[3].value}
	if l.Stopped != nil {
		doc.Stopped = l.Stopped.Error()
	}
	if oneLine {
		return WriteJSON(w, doc, 0)
	}
	return WriteJSON(w, doc, 2)
}

// localityFacts gives the figures for a page, if the model is small enough for that to be quick.
func localityFacts(ctx context.Context, r *checker.Report) (all []fact) {
	const tolerance, decimals, mostChildren = 1e-4, 4, 1 << 10
	m := r.Model
	if r.Continuous.Status != checker.Pass || m.Dimension() > 3 || len(m.States())*m.Branching() > mostChildren {
		return nil
	}
	l, err := checker.Measure(ctx, m, tolerance)
	if err != nil {
		return []fact{{"locality", err.Error()}}
	}
	for _, ratio := range Ratios(l) {
		all = append(all, fact{ratio.Title, ratio.Interval(decimals)})
	}
	return all
}

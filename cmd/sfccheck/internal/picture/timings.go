package picture

import (
	"fmt"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/bench"
)

// WriteTimings plots independent and dependent queries side by side, in any format
// but TikZ.
func WriteTimings(w io.Writer, format Format, model string, timings []bench.Timing) error {
	const width, height, legendWidth, titleHeight = 680, 290, 84, 24
	least, most := math.Inf(1), 0.0
	for _, t := range timings {
		least = min(least, max(t.Nanoseconds, 0.01))
		most = max(most, t.Nanoseconds, 0.01)
	}
	legend := plot.NewLegend()
	legend.TextStyle.Font = face(10).Font
	legend.Top = true
	legend.Left = true
	legend.Padding = 3
	styles := map[string]int{}
	var panels []*plot.Plot
	for _, dependent := range []bool{false, true} {
		p := timingAxes(bench.Title(dependent), least/1.3, most*1.3)
		for _, line := range bench.Lines(timings, dependent) {
			var at plotter.XYs
			for _, t := range line.Timings {
				at = append(at, plotter.XY{X: float64(t.Level), Y: max(t.Nanoseconds, least)})
			}
			stroke, marks, err := plotter.NewLinePoints(at)
			if err != nil {
				return err
			}
			if _, known := styles[line.Name()]; !known {
				styles[line.Name()] = len(styles)
				legend.Add(line.Name(), stroke, marks)
			}
			style := styles[line.Name()]
			stroke.Color = distinct[style%len(distinct)]
			marks.Color = distinct[style%len(distinct)]
			marks.Shape = plotutil.Shape(style + style/len(distinct)) // so that a colour comes again with another
			p.Add(stroke, marks)
		}
		panels = append(panels, p)
	}

	return writeCanvas(w, format, width, height, "start", func(c vg.Canvas) {
		whole := draw.NewCanvas(c, width, height)
		(&label{Point{X: width / 2, Y: height - titleHeight/2}, shown(model, 60), 12, ink}).paintFromStart(c, format)
		areas := plot.Align([][]*plot.Plot{panels}, draw.Tiles{Rows: 1, Cols: 2, PadX: 16}, draw.Crop(whole, 8, -legendWidth-12, 8, -titleHeight))
		for i, p := range panels {
			p.Draw(areas[0][i])
		}
		legend.Draw(draw.Crop(whole, width-legendWidth, 0, 0, -2*titleHeight))
	})
}

// timingAxes returns an empty plot with a logarithmic axis for times in a range.
func timingAxes(title string, least, most float64) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.X.Label.Text = "level"
	p.Y.Label.Text = "nanoseconds per query"
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font = face(10).Font
	}
	var ticks plot.ConstantTicks
	for decade := 0.01; decade < most; decade *= 10 {
		for _, factor := range []float64{1, 2, 5} {
			if at := factor * decade; least <= at && at <= most {
				ticks = append(ticks, plot.Tick{Value: at, Label: fmt.Sprintf("%.4g", at)})
			}
		}
	}
	p.Y.Scale = plot.LogScale{}
	p.Y.Tick.Marker = ticks
	p.Y.Min = least
	p.Y.Max = most
	p.X.Tick.Marker = plot.TickerFunc(func(first, last float64) (levels []plot.Tick) {
		step := math.Max(1, math.Ceil((last-first)/8))
		for level := math.Ceil(first); level <= last; level += step {
			levels = append(levels, plot.Tick{Value: level, Label: fmt.Sprint(level)})
		}
		return levels
	})
	return p
}

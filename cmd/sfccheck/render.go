package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/picture"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// These draw the manual's pictures.
//go:generate go run . render --witness -o ../../docs/pictures/witness.svg hilbert:model=local
//go:generate go run . render --size 160 --level 3 -o ../../docs/pictures/hilbert.svg hilbert
//go:generate go run . render --size 160 --level 2 -o ../../docs/pictures/peano.svg peano
//go:generate go run . render --size 160 --level 6 -o ../../docs/pictures/sierpinski.svg sierpinski
//go:generate go run . render --size 160 --level 3 -o ../../docs/pictures/morton.svg morton
//go:generate go run . render --size 160 --level 3 -o ../../docs/pictures/betaomega.svg betaomega
//go:generate go run . render --size 160 --level 2 -o ../../docs/pictures/gosper.svg gosper
//go:generate go run . render --size 160 --level 2 -o ../../docs/pictures/hilbert-3d.svg hilbert:d=3
//go:generate go run . render --leaves ../../examples/leaves.csv --size 260 -o ../../docs/pictures/mesh.svg hilbert
//go:generate go run . render --leaves ../../examples/leaves.csv --parts 3 --size 260 -o ../../docs/pictures/mesh-parts.svg hilbert
//go:generate go run . render --leaves ../../examples/leaves-3d.csv --size 260 -o ../../docs/pictures/mesh-3d.svg hilbert:d=3
//go:generate go run . render --stretch l2 --size 260 -o ../../docs/pictures/stretch.svg hilbert
//go:generate go run . render --level 2 --size 420 -o ../../docs/pictures/s2.svg s2
//go:generate sh -c "for f in ../../plugins/catalogue/curves/*.toml; do case ${DOLLAR}f in *t8code*|*s2*|*healpix*) continue;; esac; go run . render --size 90 --no-grid --level $DOLLAR((2 + $DOLLAR(grep -c '2, k = 2' ${DOLLAR}f))) -o ../../docs/pictures/curves/$DOLLAR(basename ${DOLLAR}f .toml).svg ${DOLLAR}f; done"

var (
	pictureFormats = []string{"svg", "png", "pdf", "tikz", "tex"}
	pictureLabels  = []string{string(picture.Positions), string(picture.Digits), string(picture.States), string(picture.Points)}
)

func renderCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "render",
		Usage:     "draw a curve, or a violation",
		ArgsUsage: "MODEL",
		Description: "The ending of -o chooses the format: " + text.List(pictureFormats, "or") + ". Irregular models draw too.\n\n" +
			"Example: sfccheck render --level 3 -o hilbert.svg hilbert\n" +
			"         sfccheck render --witness -o fault.png hilbert:model=local",
		Flags: append([]cli.Flag{
			levelFlag(),
			&cli.StringFlag{Name: "labels", Usage: "write in each cell any of `WHAT`: " + strings.Join(pictureLabels, ",")},
			switchFlag("finer", "draw the curve a level finer than the grid"),
			&cli.StringFlag{Name: "overlay", Usage: "draw the curves of these `LEVELS` too, such as 1,2"},
			&cli.StringFlag{Name: "cell", Usage: "pick out the cell at `POSITION` and its neighbours"},
			switchFlag("no-grid", "leave out the cells"), switchFlag("no-curve", "leave out the curve"),
			&cli.StringFlag{Name: "size", Value: "340", Usage: "make the longer side `N` points, of which 72 are an inch"},
			&cli.StringFlag{Name: "leaves", Usage: "draw the mesh in `FILE`, coloured by level"},
			&cli.StringFlag{Name: "parts", Usage: "colour that mesh by `N` equal parts instead"},
			&cli.StringFlag{Name: "stretch", Usage: "draw the worst stretch for `RATIO`: l1, l2, linf or box"},
			switchFlag("witness", "draw the cells that break a condition"),
			&cli.StringFlag{Name: "condition", Usage: "draw the witness against `NAME`, such as R3 or palindrome"},
			rootsFlag(), formatFlag(pictureFormats...),
		}, leafFlags()...),
	}, 1, 1, render)
}

func render(c *call) error {
	if err := c.refuseDumpFlags("--leaves"); err != nil && !c.flags.IsSet("leaves") {
		return err
	}
	format := c.format
	// A viewer goes by the ending, so SVG under any other would only look broken.
	if c.out.target != "" && !c.flags.IsSet("format") && formatOfEnding(c.flags.String("output")) != format {
		return misuse(c.flags, "the file's ending must be .%s, or give --format", text.List(pictureFormats, "or"))
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	draw := drawCurve
	switch {
	case c.flags.Bool("witness") || c.flags.IsSet("condition"):
		draw = drawWitness
	case c.flags.IsSet("stretch"):
		draw = drawStretch
	case c.flags.IsSet("leaves"):
		draw = drawMesh
	case c.flags.IsSet("parts"):
		return misuse(c.flags, "--parts goes with --leaves")
	}
	f, err := await(c, func() (*picture.Figure, error) { return draw(c, m, picture.Format(format)) })
	if err != nil {
		return err
	}
	return f.Write(c.out, picture.Format(format))
}

func drawWitness(c *call, m *model.Model, _ picture.Format) (*picture.Figure, error) {
	size, err := sizeFlag(c)
	if err != nil {
		return nil, err
	}
	r, err := c.verify(m, checker.PropertyName(strings.ToLower(c.flags.String("condition"))))
	if err != nil {
		return nil, err
	}
	all, asked := report.Violations(r), c.flags.String("condition")
	var names []string
	for _, v := range all {
		names = append(names, v.Name)
		if strings.EqualFold(v.Name, asked) || asked == "" && v.Grave {
			f, err := picture.DrawViolation(c.ctx, r, v.Violation)
			if err == nil && c.flags.IsSet("size") { // else it is as large as its captions need
				f.Resize(size)
			}
			return f, err
		}
	}
	if r.Stopped != nil {
		return nil, undecided("no such witness was found before the check stopped: %w", r.Stopped)
	}
	problem := fmt.Sprintf("%s is %s, so there is no violation to draw", text.Safe(m.Name()), r.Verdict)
	if asked != "" {
		problem = fmt.Sprintf("%s has no witness against %s", text.Safe(m.Name()), text.Name(asked))
	}
	if names != nil {
		problem += "; --condition can be " + text.List(names, "or")
	}
	return nil, errors.New(problem)
}

func drawStretch(c *call, m *model.Model, _ picture.Format) (*picture.Figure, error) {
	keys := []string{"l1", "l2", "linf", "box"}
	asked := strings.ToLower(c.flags.String("stretch"))
	if err := checkChoice("ratio", asked, keys); err != nil {
		return nil, err
	}
	o, err := curveOptions(c, m)
	if err != nil {
		return nil, err
	}
	l, err := c.measure(m, 1e-6)
	if err != nil {
		return nil, err
	}
	ratio := report.Ratios(l)[slices.Index(keys, asked)]
	switch {
	case l.Stopped != nil:
		return nil, undecided("%w", l.Stopped)
	case math.IsInf(ratio.Low, 1):
		return nil, violation("%s jumps, so no stretch is the worst; draw the jump with --condition continuous", text.Safe(m.Name()))
	}
	return picture.DrawStretch(c.ctx, m, ratio.Witness, ratio.Key+": "+ratio.Interval(5), o.Size)
}

func drawCurve(c *call, m *model.Model, format picture.Format) (*picture.Figure, error) {
	o, err := curveOptions(c, m)
	if err != nil {
		return nil, err
	}
	o.MostCells = mostCells(m, format)
	if c.flags.IsSet("cell") {
		o.Chosen, err = chosenCell(c, m, o)
		if err != nil {
			return nil, err
		}
	}
	c.progress.set("drawing %s", m.Name())
	curve, err := picture.DrawCurve(c.ctx, m, o)
	if err != nil {
		return nil, err
	}
	return curve.Figure, nil
}

func mostCells(m *model.Model, format picture.Format) int {
	switch {
	case format != picture.TikZ && format != picture.TeX:
		return 1 << 16
	case m.Dimension() > 2: // TeX runs out of memory, and sooner on a curve in depth
		return 1 << 10
	}
	return 1 << 12
}

func drawMesh(c *call, m *model.Model, format picture.Format) (*picture.Figure, error) {
	for _, name := range []string{"level", "finer", "overlay", "cell"} {
		if c.flags.IsSet(name) {
			return nil, misuse(c.flags, "--%s does not go with --leaves", name)
		}
	}
	o, err := curveOptions(c, m)
	if err != nil {
		return nil, err
	}
	o.MostCells = mostCells(m, format)
	leaves, err := c.readMesh(m, c.flags.String("leaves"))
	if err != nil {
		return nil, err
	}
	parts, err := c.partition(leaves)
	if err != nil {
		return nil, err
	}
	return picture.DrawMesh(c.ctx, m, leaves.Leaves(), parts, o)
}

func sizeFlag(c *call) (float64, error) {
	const leastSize, mostSize = 50, 2000
	size, err := integerFlag(c.flags, "size")
	if err != nil || size < leastSize || size > mostSize {
		return 0, fmt.Errorf("--size takes a number of points from %d to %d", leastSize, mostSize)
	}
	return float64(size), nil
}

func curveOptions(c *call, m *model.Model) (o picture.Options, err error) {
	o.Size, err = sizeFlag(c)
	if err != nil {
		return o, err
	}
	o.NoGrid = c.flags.Bool("no-grid")
	o.Mesh, err = c.meshOfRoots(m)
	if err != nil {
		return o, err
	}
	for _, name := range commaList(c.flags.String("labels")) {
		if err := checkChoice("label", name, pictureLabels); err != nil {
			return o, err
		}
		o.Labels = append(o.Labels, picture.Label(name))
	}

	if c.flags.IsSet("level") || c.flags.IsSet("cell") {
		o.Level, err = integerFlag(c.flags, "level")
	} else {
		cells := 400
		if o.Labels != nil || c.flags.Bool("finer") {
			cells = 32
		}
		o.Level = max(1, picture.DeepestLevel(m, cells))
	}
	if err != nil {
		return o, err
	}
	o.Curves, err = levelsFlag(c.flags, "overlay")
	switch {
	case c.flags.Bool("no-curve"):
	case c.flags.Bool("finer"):
		o.Curves = append(o.Curves, min(o.Level, math.MaxInt-1)+1)
	default:
		o.Curves = append(o.Curves, o.Level)
	}
	return o, err
}

func chosenCell(c *call, m *model.Model, o picture.Options) (*picture.Choice, error) {
	position, err := integerFlag(c.flags, "cell")
	if err != nil {
		return nil, err
	}
	cells, err := picture.Cells(c.ctx, m, o.Level, o.MostCells)
	if err != nil {
		return nil, err
	}
	if position >= len(cells) {
		return nil, fmt.Errorf("level %d has the positions 0 to %d, and not %d", o.Level, len(cells)-1, position)
	}
	if m.IsForest() {
		return chosenAcrossJoins(c, m, o.Level, position)
	}
	r, err := c.verify(m)
	switch {
	case err != nil:
		return nil, err
	case r.Facets == nil && r.Stopped != nil:
		return nil, undecided("%w", r.Stopped)
	case r.Facets == nil:
		return nil, violation("P1 or P2 fails, so cells have no neighbours to pick out; leave out --cell")
	}
	across, err := picture.Neighbors(c.ctx, r, cells)
	if err != nil {
		return nil, err
	}
	return &picture.Choice{Position: position, Neighbors: across[position]}, nil
}

// chosenAcrossJoins asks the tables, since the points of cells in two roots do not show how they meet.
func chosenAcrossJoins(c *call, m *model.Model, level, position int) (*picture.Choice, error) {
	f, err := c.provedFinder(m)
	if err != nil {
		return nil, err
	}
	chosen := &picture.Choice{Position: position}
	for facet := range f.Tables().Facets() {
		neighbor, ok, err := f.Neighbor(finder.Cell{Level: level, Position: uint64(position)}, facet)
		if err != nil {
			return nil, err
		}
		if ok {
			chosen.Neighbors = append(chosen.Neighbors, int(neighbor.Position))
		}
	}
	return chosen, nil
}

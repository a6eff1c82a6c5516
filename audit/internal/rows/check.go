package rows

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A check holds the rows of a dump, read in one way, against a finder.
type check struct {
	Reading
	ctx    context.Context
	finder *finder.Finder
	grid   *tables.Grid // nil unless the model is one
	// facets holds the facet of each column of neighbours. Past the model's, it counts on
	// through diagonals, which come in pairs that are mirrored in y.
	facets    []int
	diagonals [][]int
	levels    map[int]keyedLevel
	row       row // the one last read
	// wrong holds the numbers of the wrong rows, once all have been read.
	wrong []int32
	// rounded counts the right rows whose cell is not their point's own.
	rounded int
}

// A keyedLevel is a level, with how the dump writes its keys.
type keyedLevel struct {
	*level
	keys Keys
	// deep is the level at which the encoder works, for the kinds Corner and Centre.
	deep *level
}

// A row is what the dump says of a cell, and what the model says of the row's index.
type row struct {
	number int
	keyedLevel
	key, position number.Int
	// root is the one that the row gives, or else that of its key.
	root  int
	cell  []number.Int
	given []neighbor // keys, by column
	// keyValid says that some position of the level has this key. Only then are
	// rightCell and right set.
	keyValid, cellValid bool
	rightCell           []number.Int
	right               []neighbor // positions, by facet
	// With bounds, point is what the row gives. isRounded says that cell is not the point's own, but one
	// to which floats may round it.
	point     []*big.Rat
	isRounded bool
}

func newCheck(ctx context.Context, f *finder.Finder, r Reading) (*check, error) {
	t, grid := f.Tables(), tables.GridOf(f.Tables())
	c := &check{Reading: r, ctx: ctx, finder: f, grid: grid, levels: map[int]keyedLevel{}}
	c.row = row{point: make([]*big.Rat, r.Dimension), cell: make([]number.Int, r.Dimension), given: make([]neighbor, len(r.Neighbors)), right: make([]neighbor, t.Facets())}
	for _, n := range r.Neighbors {
		c.facets = append(c.facets, n.Facet)
	}
	if len(c.facets) == t.Facets() && slices.Min(c.facets) == 1 && !slices.ContainsFunc(r.Neighbors, func(n dump.Neighbor) bool { return n.IsSide }) { // f1 to f4 for the four of a square
		for i := range c.facets {
			c.facets[i]--
		}
	}
	at := r.Place(r.Line(0))
	switch {
	case r.Dimension > 0 && grid == nil && len(r.Neighbors) > 0:
		return nil, fmt.Errorf("%s: the rows have coordinates beside the model's own facets, but %w; leave out one or the other with _ in --columns", at, finder.ErrNoGrid)
	case r.Dimension > 0 && grid == nil:
		return nil, fmt.Errorf("%s: the rows have coordinates, but %w; name the neighbours' columns f0, f1, … instead", at, finder.ErrNoGrid)
	case r.Dimension == 0 && r.Bounds != nil:
		return nil, fmt.Errorf("%s: there are bounds, but the rows have no coordinates", at)
	case r.Dimension > 0 && r.Dimension != grid.Dimension:
		return nil, fmt.Errorf("%s: the rows have %s, but the model has dimension %d", at, text.Count(r.Dimension, "coordinate"), grid.Dimension)
	}
	for i, n := range r.Neighbors {
		if n.IsSide && grid == nil {
			return nil, fmt.Errorf("%s: the column %s names a side, which only the cells of a grid have; use f0, f1, …", at, text.Quote(n.Name))
		}
		if c.facets[i] >= t.Facets() || 2*len(n.Offset) > t.Facets() {
			return nil, fmt.Errorf("%s: the rows have the column %s, but a cell of the model has %s", at, text.Quote(n.Name), text.Count(t.Facets(), "facet"))
		}
		if n.Offset != nil {
			c.facets[i] = c.addDiagonal(n.Offset)
		}
	}
	return c, nil
}

func (c *check) addDiagonal(offset []int) (facet int) {
	facets := c.finder.Tables().Facets()
	whole := make([]int, c.grid.Dimension)
	copy(whole, offset)
	mirrored := slices.Clone(whole)
	mirrored[1] *= -1
	c.diagonals = append(c.diagonals, whole, mirrored)
	c.row.right = append(c.row.right, neighbor{}, neighbor{})
	return facets + len(c.diagonals) - 2
}

// offsetOf returns the step across a facet of a grid's cell, or along a diagonal.
func (c *check) offsetOf(facet int) []int {
	facets := c.finder.Tables().Facets()
	if facet >= facets {
		return c.diagonals[facet-facets]
	}
	offset := make([]int, c.grid.Dimension)
	offset[facet/2] = 2*(facet%2) - 1
	return offset
}

func (c *check) levelOf(row int) (l keyedLevel, err error) {
	n, err := c.LevelOf(row)
	if err != nil || c.row.level != nil && c.row.level.number == n {
		return c.row.keyedLevel, err
	}
	if known, ok := c.levels[n]; ok {
		return known, nil
	}
	l.level, err = newLevel(c.finder, n, c.Domain)
	if err == nil {
		l.keys, err = c.Form.On(c.finder.Tables().Branching(), n)
	}
	if err == nil && (c.Form.Kind == Corner || c.Form.Kind == Centre) {
		l.deep, err = newLevel(c.finder, c.Form.Depth, Domain{})
	}
	if err == nil {
		c.levels[n] = l
	}
	return l, err
}

// keyOf returns the key that a position of the last row's level should have.
func (c *check) keyOf(position number.Int) number.Int {
	l := c.row.keyedLevel
	if c.WithinRoot {
		_, position = position.DivMod(l.rootCells)
	}
	if l.deep == nil {
		return l.keys.Key(position)
	}
	scale, _ := l.deep.side.DivMod(l.side)
	var within number.Int
	if c.Form.Kind == Centre {
		within, _ = scale.DivMod(number.Of(2))
	}
	cell := l.cellAt(position, nil)
	for axis, x := range cell {
		cell[axis] = x.Mul(scale).Add(within)
	}
	return l.deep.positionIn(l.rootOf(position), cell)
}

// names reports whether a key is that of a position.
func (c *check) names(key, position number.Int) bool {
	if c.Form.Kind == Spaced {
		return c.row.keys.Position(key).Equal(position)
	}
	return key.Equal(c.keyOf(position))
}

// read reads a row. The result lasts until the next call.
func (c *check) read(i int) (*row, error) {
	l, err := c.levelOf(i)
	if err != nil {
		return nil, err
	}
	r := &c.row
	r.number, r.keyedLevel = i, l
	r.key, err = c.KeyOf(i, l.keys)
	if err := cmp.Or(err, c.readCell(i, l.axes, r.point, r.cell)); err != nil {
		return nil, err
	}
	for column := range r.given {
		field := c.Neighbor(i, column)
		r.given[column] = neighbor{}
		if c.isNone(field.Text) {
			continue
		}
		key, err := l.keys.Read(field)
		if err != nil {
			return nil, err
		}
		r.given[column] = neighbor{key, c.None != SelfIsNone || !key.Equal(r.key)}
	}

	if err := c.place(r); err != nil {
		return nil, err
	}
	r.keyValid = r.position.Below(l.cells) && c.names(r.key, r.position)
	r.cellValid = l.holds(r.cell)
	if r.keyValid && c.Dimension > 0 {
		r.rightCell = l.cellAt(r.position, r.rightCell)
	}
	if c.Bounds != nil {
		r.allowForRounding()
	}
	if r.keyValid && len(r.given) > 0 {
		facets := len(r.right) - len(c.diagonals)
		l.neighborsOf(r.position, r.right[:facets])
		for i, offset := range c.diagonals {
			r.right[facets+i], err = l.shift(r.position, offset)
			if err != nil {
				return nil, fmt.Errorf("%s: the diagonals of this row cannot be judged: %w; leave them out with _ in --columns", c.Place(c.Line(r.number)), err)
			}
		}
	}
	return r, nil
}

// place sets a row's position and root, once its key has been read.
func (c *check) place(r *row) (err error) {
	r.position = r.keys.Position(r.key)
	r.root = r.rootOf(r.position)
	if c.HasRoots() {
		r.root, err = RootOf(c.Layout, r.number, c.finder.Roots())
	}
	if c.WithinRoot {
		r.position = r.position.Add(r.rootCells.Mul(number.Of(uint64(r.root))))
	}
	return err
}

// positionAt returns the position of a cell in the row's root.
func (r *row) positionAt(cell []number.Int) number.Int { return r.positionIn(r.root, cell) }

func (r *row) placedRightly() bool {
	return r.keyValid && r.root == r.rootOf(r.position) && slices.EqualFunc(r.cell, r.rightCell, number.Int.Equal)
}

// holdsFacet reports whether a column of a valid row has the neighbour across a facet.
func (c *check) holdsFacet(r *row, column, facet int) bool {
	given, right := r.given[column], r.right[facet]
	if c.None == RepeatIsNone && !right.exists && facet >= c.finder.Tables().Facets() {
		repeats := func(other neighbor) bool { return other.exists && c.names(given.Int, other.Int) }
		return !given.exists || slices.ContainsFunc(r.right[:c.finder.Tables().Facets()], repeats)
	}
	return given.exists == right.exists && (!given.exists || c.names(given.Int, right.Int))
}

// wrongColumn returns the first column of a valid row with a wrong neighbour, or -1.
func (c *check) wrongColumn(r *row) int {
	for column, facet := range c.facets {
		if !c.holdsFacet(r, column, facet) {
			return column
		}
	}
	return -1
}

func (c *check) isRight(r *row) bool { return r.placedRightly() && c.wrongColumn(r) < 0 }

// rightKey returns the key that the model gives to a row's cell, which must be valid.
func (c *check) rightKey(r *row) number.Int { return c.keyOf(r.positionAt(r.cell)) }

func (c *check) findWrongRows() error {
	for i := range c.Len() {
		if i%1024 == 0 && c.ctx.Err() != nil {
			return context.Cause(c.ctx)
		}
		r, err := c.read(i)
		if err != nil {
			return err
		}
		if !c.isRight(r) {
			c.wrong = append(c.wrong, int32(i))
		} else if r.isRounded {
			c.rounded++
		}
	}
	return nil
}

// all reports whether something holds for every row. It is false if the context ends.
func (c *check) all(holds func(*row) bool) bool {
	for i := range c.Len() {
		if r, err := c.read(i); err != nil || c.ctx.Err() != nil || !holds(r) {
			return false
		}
	}
	return true
}

// allWrong is like all, for the wrong rows.
func (c *check) allWrong(holds func(*row) bool) bool {
	return !slices.ContainsFunc(c.wrong, func(i int32) bool {
		r, err := c.read(int(i))
		return err != nil || c.ctx.Err() != nil || !holds(r)
	})
}

// someRight reports whether something holds for a right row.
func (c *check) someRight(holds func(*row) bool) bool {
	return len(c.wrong) < c.Len() && !c.all(func(r *row) bool { return !c.isRight(r) || !holds(r) })
}

func (c *check) writeKey(key number.Int) string {
	if !c.HasKeys() {
		return key.String()
	}
	return c.row.keys.write(key, len(c.Key(c.row.number).Text))
}

// facetName words a facet, with its side on a grid.
func (c *check) facetName(facet int) string {
	t := c.finder.Tables()
	if facet >= t.Facets() {
		return "the diagonal (" + text.Ints(c.offsetOf(facet)) + ")"
	}
	if grid := tables.GridOf(t); grid != nil {
		return fmt.Sprintf("facet %d (%s)", facet, text.Side(facet, grid.Dimension))
	}
	return fmt.Sprint("facet ", facet)
}

func (c *check) describe(r *row) string {
	index, cell := c.WriteKey(r.number), c.WriteCell(r.cell)
	switch {
	case r.keyValid && r.root != r.rootOf(r.position):
		return fmt.Sprintf("index %s is in root %d; the model puts it in root %d", index, r.root, r.rootOf(r.position))
	case c.Bounds != nil && !r.placedRightly():
		return c.describePoint(r)
	case !r.cellValid && c.Shape != nil:
		return fmt.Sprintf("%s lies outside the shape, yet has index %s", cell, index)
	case !r.keyValid && c.Shape != nil:
		return fmt.Sprintf("index %s is no rank among the %v cells of the shape", index, r.cells)
	case !r.cellValid:
		return fmt.Sprintf("%s lies outside the grid, yet has index %s", cell, index)
	case !r.keyValid && c.Dimension == 0:
		return fmt.Sprintf("level %d has no index %s", r.level.number, index)
	case !r.keyValid:
		return fmt.Sprintf("%s has index %s, which level %d lacks; the model gives %s", cell, index, r.level.number, c.writeKey(c.rightKey(r)))
	case !r.placedRightly():
		return fmt.Sprintf("index %s is at %s; the model puts it at %s, and gives that cell index %s", index, cell, c.WriteCell(r.rightCell), c.writeKey(c.rightKey(r)))
	}
	column := c.wrongColumn(r)
	given, right := "none", "none"
	if r.given[column].exists {
		given = c.writeKey(r.given[column].Int)
	}
	if other := r.right[c.facets[column]]; other.exists {
		right = c.writeKey(c.keyOf(other.Int))
	}
	return fmt.Sprintf("index %s has the neighbour %s across %s; the model gives %s", index, given, c.facetName(c.facets[column]), right)
}

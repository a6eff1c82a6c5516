package dump

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Layout is one reading of what the columns of a table hold.
type Layout struct {
	*Table
	// About says how the columns are read, unless their names do.
	About string
	// Option is what --columns must be to ask for this layout, if that can.
	Option string
	// Dimension counts the coordinates.
	Dimension int
	Neighbors []Neighbor
	// Used and Ignored name the columns.
	Used, Ignored []string

	index, level int // columns, or absent
	// roots holds the column of the root, if there is one.
	roots    []int
	axes     []int
	firstRow int
}

// absent stands for the column of an index that is the row's number, or of no level.
const absent = -1

// A Neighbor is a column of neighbours.
type Neighbor struct {
	Name  string
	Facet int
	// IsSide says that its name is a direction, and EitherWay that this does not tell
	// which end of the axis is meant.
	IsSide, EitherWay bool
	// Offset is set for a diagonal. It may leave out the last axes. Facet is then the one along y.
	Offset []int
	column int
}

// Len returns the number of rows.
func (l *Layout) Len() int { return l.Table.Len() - l.firstRow }

// Line returns the line of the file on which a row starts.
func (l *Layout) Line(row int) int { return l.Table.Line(row + l.firstRow) }

// HasKeys reports whether the rows have keys. If not, they are in curve order.
func (l *Layout) HasKeys() bool { return l.index != absent }

// HasLevels reports whether each row gives its level.
func (l *Layout) HasLevels() bool { return l.level != absent }

// HasRoots reports whether each row gives its root.
func (l *Layout) HasRoots() bool { return l.roots != nil }

// A Field is some text, and where it stands.
type Field struct {
	Text        []byte
	layout      *Layout
	row, column int
}

func (l *Layout) at(row, column int) Field {
	return Field{l.field(row+l.firstRow, column), l, row, column}
}

// Key returns a row's key. The layout must have them.
func (l *Layout) Key(row int) Field { return l.at(row, l.index) }

// KeyName returns the name of the column of keys, in lower case. The layout must have them.
func (l *Layout) KeyName() string { return strings.ToLower(l.columns[l.index].name) }

// Level returns a row's level. The layout must have them.
func (l *Layout) Level(row int) Field { return l.at(row, l.level) }

// Root returns a row's root. The layout must have them.
func (l *Layout) Root(row int) Field { return l.at(row, l.roots[0]) }

// Coordinate returns one of a row's coordinates.
func (l *Layout) Coordinate(row, axis int) Field { return l.at(row, l.axes[axis]) }

// Neighbor returns a row's field in the i-th of Neighbors.
func (l *Layout) Neighbor(row, i int) Field { return l.at(row, l.Neighbors[i].column) }

// Blame puts the field and its place before an error that ends a sentence.
func (f Field) Blame(err error) error {
	if err == nil {
		return nil
	}
	return &FieldError{f, err}
}

// A FieldError says that a field cannot be read.
type FieldError struct {
	field Field
	cause error
}

func (e *FieldError) Error() string {
	f := e.field
	if len(f.Text) == 0 {
		return fmt.Sprintf("%s: column %d is empty", f.layout.Place(f.layout.Line(f.row)), f.column+1)
	}
	return fmt.Sprintf("%s: %s in column %d %v", f.layout.Place(f.layout.Line(f.row)), text.Quote(string(f.Text)), f.column+1, e.cause)
}

func (e *FieldError) Unwrap() error { return e.cause }

// Number reads the field as a whole number.
func (f Field) Number() (number.Int, error) {
	n, err := number.Parse(f.Text)
	return n, f.Blame(err)
}

// Layouts returns the readings that the table's names and shape allow, the usual one first.
func (t *Table) Layouts() ([]*Layout, error) {
	if !t.named {
		return t.unnamedLayouts()
	}
	l, err := t.namedLayout()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.Place(t.Line(0)), err)
	}
	if l.HasLevels() || l.Dimension != 3 || !strings.EqualFold(t.columns[l.axes[2]].name, "z") {
		return []*Layout{l}, nil
	}
	tiles := *l
	tiles.About = "z is the zoom level of a tile"
	tiles.Dimension, tiles.axes, tiles.level = 2, l.axes[:2], l.axes[2]
	return []*Layout{l, &tiles}, nil
}

func (t *Table) namedLayout() (*Layout, error) {
	names := t.names()
	l := &Layout{Table: t, index: absent, level: absent}
	roles := t.roles()
	facets := map[int]int{}
	var others []int
	for column, r := range roles {
		twice := false
		switch r.kind {
		case indexRole:
			if l.HasKeys() {
				return nil, fmt.Errorf("in the header above, both %s and %s could be the index; remove or rename one, or give --columns",
					text.Quote(names[l.index]), text.Quote(names[column]))
			}
			l.index = column
		case levelRole:
			twice, l.level = l.HasLevels(), column
		case rootRole:
			twice, l.roots = l.HasRoots(), []int{column}
		case facetRole, sideRole, compassRole:
			if r.offset == nil {
				_, twice = facets[r.number]
				facets[r.number] = column
			}
			l.Neighbors = append(l.Neighbors, Neighbor{names[column], r.number, r.kind != facetRole, r.kind == compassRole && r.number > 1, r.offset, column})
		case noRole:
			if names[column] != "_" {
				others = append(others, column)
			}
		}
		if twice {
			return nil, fmt.Errorf("the header above has the column %s twice, or two that mean the same", text.Quote(names[column]))
		}
	}

	var err error
	l.axes, err = axisColumns(roles)
	if err != nil {
		return nil, err
	}
	if err := l.placeOthers(others); err != nil {
		return nil, err
	}
	l.Dimension = len(l.axes)
	for column, name := range names {
		switch {
		case column == l.index || column == l.level || slices.Contains(l.axes, column) || roles[column].kind != noRole:
			l.Used = append(l.Used, cmp.Or(name, "index"))
		case name != "":
			l.Ignored = append(l.Ignored, name)
		}
	}
	return l, nil
}

// axisColumns returns the columns that are named as coordinates, in the order of their axes.
func axisColumns(roles []role) ([]int, error) {
	columns := columnsOf(roles, axisRole)
	slices.SortFunc(columns, func(a, b int) int { return cmp.Compare(roles[a].number, roles[b].number) })
	for i, column := range columns {
		first := min(roles[columns[0]].number, 1) // x1 may be the first
		axis := roles[column].number - first
		switch {
		case axis < i:
			return nil, errors.New("the header above has a coordinate twice, or two columns that mean the same")
		case axis > i:
			return nil, errors.New("the header above skips a coordinate, as x,y,w skips z; name the columns with --columns, and _ for one that is none")
		}
	}
	return columns, nil
}

func columnsOf(roles []role, kind roleKind) (columns []int) {
	for column, r := range roles {
		if r.kind == kind {
			columns = append(columns, column)
		}
	}
	return columns
}

// spareColumns returns those whose names mean nothing, but for row labels and those named "_".
func (t *Table) spareColumns(roles []role) []int {
	return slices.DeleteFunc(columnsOf(roles, noRole), func(c int) bool { return c == 0 && t.rowLabels || t.columns[c].name == "_" })
}

// placeOthers takes columns of unknown names for whatever the header lacks.
func (l *Layout) placeOthers(others []int) error {
	named := slices.DeleteFunc(slices.Clone(others), func(c int) bool { return l.columns[c].name == "" })
	switch {
	case l.axes == nil && l.Neighbors == nil && l.HasKeys():
		l.axes = slices.DeleteFunc(others, func(c int) bool { return c == 0 && l.rowLabels })
	case l.HasKeys():
	case len(named) == 1: // whatever its name, nothing else can be the index
		l.index = named[0]
	case len(others) == 1:
		l.index = others[0]
	case len(others) > 0:
		return errors.New("the header above does not say which column is the index; name it index, key or d, or give --columns")
	default:
		l.About = "the rows are in curve order"
	}
	if l.axes == nil && l.Neighbors == nil {
		return errors.New("no column is named as a coordinate or a neighbour; use names such as index,x,y, or give --columns")
	}
	return nil
}

// mostAxes is the largest dimension that a model can have.
const mostAxes = 32

func (t *Table) unnamedLayouts() ([]*Layout, error) {
	var columns []int
	for column := range t.columns {
		columns = append(columns, column)
	}
	label := absent
	if t.rowLabels {
		label, columns = 0, columns[1:]
	}
	var all []*Layout
	add := func(about string, index int, axes []int) {
		if len(axes) == 0 || len(axes) > mostAxes {
			return
		}
		l := &Layout{Table: t, About: about, Dimension: len(axes), index: index, level: absent, axes: axes}
		option := slices.Repeat([]string{"_"}, len(t.columns))
		for axis, name := range text.AxisNames(len(axes)) {
			option[axes[axis]] = name
		}
		if index != absent {
			option[index] = "index"
		}
		l.Option = strings.Join(option, ",")
		l.Used = slices.DeleteFunc(option, func(name string) bool { return name == "_" })
		all = append(all, l)
	}
	last := len(columns) - 1
	add("the index comes first", columns[0], columns[1:])
	add("the index comes last", columns[last], columns[:last])
	add("the rows are coordinates, in curve order", label, columns)
	if t.startsWithColumnNumbers() {
		for _, l := range all {
			headed := *l
			headed.About += ", below pandas' header of numbers"
			headed.firstRow = 1
			all = append(all, &headed)
		}
	}
	if matrix, err := t.Matrix(MatrixForms[0]); err == nil {
		all = append(all, matrix)
	}
	if all == nil {
		return nil, fmt.Errorf("%s: this row has %s, which is more than a key and %d coordinates, and the table is no square matrix; give each cell a line such as index,x,y",
			t.Place(t.Line(0)), text.Count(len(columns), "number"), mostAxes)
	}
	return all, nil
}

func (t *Table) startsWithColumnNumbers() bool {
	for column := range t.columns {
		if string(t.field(0, column)) != strconv.Itoa(column) {
			return false
		}
	}
	return t.Len() > 1
}

// MatrixForms are the ways in which a matrix of indices may lie, the usual one first.
var MatrixForms = []string{"matrix", "matrix-flipped", "matrix-transposed"}

// Matrix returns the layout that takes each field for the index of a cell.
func (t *Table) Matrix(form string) (*Layout, error) {
	first := 0
	if t.rowLabels {
		first = 1
	}
	side := len(t.columns) - first
	if side != t.Len() || side < 2 || side > MaxFields/3/side {
		return nil, fmt.Errorf("%s has %s of %d, and a matrix must be square, with at most %s cells",
			text.Safe(t.File), text.Count(t.Len(), "row"), side, text.Grouped(MaxFields/3))
	}
	cells := &Table{File: t.File, Form: t.Form, columns: make([]column, 3), byRow: t.byRow}
	numbers := make([][]byte, side)
	for i := range numbers {
		numbers[i] = strconv.AppendInt(nil, int64(i), 10)
	}
	way := slices.Index(MatrixForms, form)
	for row := range side {
		for column := range side {
			at := [][2]int{{column, row}, {column, side - 1 - row}, {row, column}}[way]
			if err := cells.addRow(t.Line(row), [][]byte{t.field(row, first+column), numbers[at[0]], numbers[at[1]]}); err != nil {
				return nil, err
			}
		}
	}
	about := "a matrix of indices, " + []string{"with y = 0 on its first line", "with y = 0 on its last line", "with x = 0 on its first line"}[way]
	return &Layout{Table: cells, About: about, Option: form, Dimension: 2, Used: []string{"index", "x", "y"}, level: absent, axes: []int{1, 2}}, nil
}

package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Vectors are test cases: some cells of a level, to be printed with the answers of
// the plain algorithm.
type Vectors struct {
	Model     string
	Level     int
	Finder    *finder.Finder
	Positions []uint64
	// Dimension is the number of coordinates to print, which may be 0.
	Dimension int
	Neighbors bool
}

type vector struct {
	Index       integer   `json:"index"`
	Coordinates []integer `json:"coordinates,omitempty"`
	Neighbors   []integer `json:"neighbors,omitempty"`
}

func (v Vectors) rows() (rows []vector, err error) {
	at := make([]uint64, v.Dimension)
	for _, position := range v.Positions {
		row := vector{Index: unsigned(position)}
		cursor, err := v.Finder.Cursor(v.Level, position)
		if err == nil && v.Dimension > 0 {
			err = v.Finder.Coordinates(v.Level, position, at)
		}
		if err != nil {
			return nil, err
		}
		for _, x := range at {
			row.Coordinates = append(row.Coordinates, unsigned(x))
		}
		for facet := 0; v.Neighbors && facet < v.Finder.Tables().Facets(); facet++ {
			row.Neighbors = append(row.Neighbors, integer{})
			if neighbor, ok, _ := cursor.Neighbor(facet); ok {
				row.Neighbors[facet] = unsigned(neighbor.Position)
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// CSV writes a header, and a row per cell.
func (v Vectors) CSV(w io.Writer) error {
	rows, err := v.rows()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, strings.Join(slices.Concat([]string{"index"}, text.AxisNames(v.Dimension), facetHeadings(len(rows[0].Neighbors))), ","))
	for _, row := range rows {
		fmt.Fprint(out, row.Index)
		for _, n := range slices.Concat(row.Coordinates, row.Neighbors) {
			fmt.Fprint(out, ",")
			if n.Int != nil {
				fmt.Fprint(out, n)
			}
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

// JSON writes one JSON object, with a line per cell.
func (v Vectors) JSON(w io.Writer) error {
	rows, err := v.rows()
	if err != nil {
		return err
	}
	return WriteJSON(w, struct {
		Format int      `json:"format"`
		Model  string   `json:"model"`
		Level  int      `json:"level"`
		Cells  []vector `json:"cells"`
	}{jsonFormat, v.Model, v.Level, rows}, 2)
}

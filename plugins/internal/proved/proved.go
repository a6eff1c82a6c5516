// Package proved serves a plugin's one-call functions from tables that are compiled in, so
// that nothing is proved at run time. A test holds each file against what the checker derives.
package proved

import (
	"embed"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/inline"
	"github.com/sfccheck/sfccheck/internal/tables"
)

//go:embed tables
var files embed.FS

// A Curve is the tables of one model. They are read on first use.
type Curve struct {
	name   string
	once   sync.Once
	finder *finder.Finder
}

// New returns the curve with the name of a file in the folder tables.
func New(name string) *Curve { return &Curve{name: name} }

// Finder returns the finder on the tables.
func (c *Curve) Finder() *finder.Finder {
	inline.Do(func() { c.once.Do(c.read) })
	return c.finder
}

func (c *Curve) read() {
	var parts tables.Parts
	content, err := files.ReadFile("tables/" + c.name + ".json")
	if err == nil {
		err = json.Unmarshal(content, &parts)
	}
	if err != nil { // no input can cause this
		panic(fmt.Sprintf("the compiled tables of %s are damaged: %v", c.name, err))
	}
	c.finder = finder.New(tables.New(parts))
}

// Neighbor returns the position across a facet, and false if there is none.
func (c *Curve) Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	l, err := c.Finder().Level(level)
	if err != nil {
		return 0, false, err
	}
	return l.NeighborAt(position, facet)
}

// Encode returns the position of a cell.
func (c *Curve) Encode(level int, coordinates ...uint64) (uint64, error) {
	l, err := c.Finder().Level(level)
	if err != nil {
		return 0, err
	}
	return l.Position(coordinates)
}

// Decode returns the coordinates of a position, with 0 for an axis that the grid lacks.
func (c *Curve) Decode(level int, position uint64) (x, y, z uint64, err error) {
	f := c.Finder()
	l, err := f.Level(level)
	if err != nil {
		return 0, 0, 0, err
	}
	var at [3]uint64
	err = l.Coordinates(position, at[:tables.GridOf(f.Tables()).Dimension])
	return at[0], at[1], at[2], err
}

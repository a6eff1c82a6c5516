// Package proved serves a plugin's one-call functions from tables that are compiled in, so
// that nothing is proved at run time. A test holds each file against what the checker derives.
package proved

import (
	"embed"
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/tables"
)

//go:embed tables
var files embed.FS

// A Curve is the tables of one model. They are read on first use.
type Curve struct {
	finder func() *finder.Finder
	codecs [33]atomic.Pointer[keys.Codec]
}

// New returns the curve with the name of a file in the folder tables.
func New(name string) *Curve {
	return &Curve{finder: sync.OnceValue(func() *finder.Finder {
		var parts tables.Parts
		content, err := files.ReadFile("tables/" + name + ".json")
		if err == nil {
			err = json.Unmarshal(content, &parts)
		}
		if err != nil { // no input can cause this
			panic(fmt.Sprintf("the compiled tables of %s are damaged: %v", name, err))
		}
		return finder.New(tables.New(parts))
	})}
}

// Neighbor returns the position across a facet, and false if there is none.
func (c *Curve) Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	l, err := c.finder().Level(level)
	if err != nil {
		return 0, false, err
	}
	return l.NeighborAt(position, facet)
}

// Codec returns that of a level, or nil until Encode or Decode has served the level. It is
// small enough to be inlined.
func (c *Curve) Codec(level int) *keys.Codec {
	if uint(level) >= uint(len(c.codecs)) {
		return nil
	}
	return c.codecs[level].Load()
}

func (c *Curve) level(level int) (*finder.Level, error) {
	l, err := c.finder().Level(level)
	if t := c.finder().Tables(); err == nil && tables.HasKeyTables(t) && c.Codec(level) == nil {
		c.codecs[level].Store(keys.New(t, level))
	}
	return l, err
}

// Encode returns the position of a cell.
func (c *Curve) Encode(level int, coordinates ...uint64) (uint64, error) {
	l, err := c.level(level)
	if err != nil {
		return 0, err
	}
	return l.Position(coordinates)
}

// Decode returns the coordinates of a position, with 0 for an axis that the grid lacks.
func (c *Curve) Decode(level int, position uint64) (x, y, z uint64, err error) {
	l, err := c.level(level)
	if err != nil {
		return 0, 0, 0, err
	}
	var at [3]uint64
	err = l.Coordinates(position, at[:c.finder().Tables().Facets()/2])
	return at[0], at[1], at[2], err
}

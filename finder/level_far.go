package finder

import "github.com/sfccheck/sfccheck/internal/tables"

// far answers a query in range that the near look-up has missed. It returns the cell's own
// position if there is no neighbour.
func (l *Level) far(position uint64, state, facet int) uint64 {
	var neighbor uint64
	switch l.strategy.far {
	case farByBlockLookup:
		t := &l.offsets
		if column := t.BlockLookup.Columns[uint64(t.Starts[state*l.facets+facet])+t.Index(position)]; column != tables.NoColumn {
			block, low := t.BlockLookup.Block.Divide(position)
			if offset := t.Offsets[uint64(column)*t.Size+t.Index(block)]; offset != tables.Elsewhere {
				return (block+uint64(offset)+1)*t.Size - 1 - low
			}
		}
		neighbor = l.climb(l.strategy.climb, position, state, facet)
	case farByCoordinates:
		var ownState int
		neighbor, ownState = l.codec.Step(position, facet)
		// With another state than the cell's own, as Adjacent gives, the offset table numbers the
		// facets in another way. Only the climb follows it in that.
		if ownState != state && l.finder.parentState != nil {
			neighbor = l.climb(l.strategy.climb, position, state, facet)
		}
	case farByClimb:
		neighbor = l.climb(l.strategy.climb, position, state, facet)
	}
	if neighbor != position {
		return neighbor
	}
	return l.pastBorder(position, facet)
}

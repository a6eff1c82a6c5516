package hilbert

import (
	"sync"

	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// The key tables for space are copied here, since a fixed address spares each call a load.
var (
	cubePositions, cubeCorners tables.KeyTable
	cubesFilled                sync.Once
)

func fillCubes() {
	t := space.Finder().Tables()
	cubePositions = *tables.KeyTableOf(t, keys.CubeDepth, tables.Encoding)
	cubeCorners = *tables.KeyTableOf(t, keys.CubeDepth, tables.Decoding)
}

// topState pads a level to 12 or 24. From the root, first children have the states 1, 2 and
// then the root's again, and all lie at the origin.
func topState(level int) uint16 { return uint16(uint(level)%3) << 12 }

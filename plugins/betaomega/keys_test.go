package betaomega_test

import (
	"testing"

	"github.com/sfccheck/sfccheck/plugins/betaomega"
)

func TestGridNeighborGoesByTheCoordinates(t *testing.T) {
	const level = 16
	steps := [4][2]int64{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}
	for position := uint64(0); position < 1<<32; position += 1<<22 - 3 {
		x, y, err := betaomega.Decode(level, position)
		if err != nil {
			t.Fatal(err)
		}
		for side, step := range steps {
			want, outside := betaomega.Encode(level, x+uint64(step[0]), y+uint64(step[1]))
			got, ok, err := betaomega.GridNeighbor(level, position, side)
			if err != nil || ok != (outside == nil) || ok && got != want {
				t.Fatalf("side %d of (%d, %d): got %d, %v, %v; want %d", side, x, y, got, ok, err, want)
			}
		}
	}
}

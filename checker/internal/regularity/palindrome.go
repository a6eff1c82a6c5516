package regularity

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// refutePalindrome returns where Ω(j, s, s', f) is read and is not b-1-j, or nil. It
// looks at every gluing, so that it has a meaning for unsound tables too. R3 must hold.
func refutePalindrome(ctx context.Context, c *Closure) (*finding.Property, error) {
	g, b := c.Geometry, c.Geometry.Model.Branching()
	leadOut := make([]int, len(g.States)*g.Facets) // children's facets, by state and parent facet
	for entry, facet := range c.soundness.parts.ParentFacet {
		if facet != tables.None {
			leadOut[entry/(b*g.Facets)*g.Facets+int(facet)]++
		}
	}
	refute := func(p pair, fault string) (*finding.Property, error) {
		w, err := c.witness(ctx, p)
		if err != nil {
			return nil, err
		}
		return &finding.Property{Witness: w, Message: c.places(w, 0) + " are neighbours, " + fault}, nil
	}

	for index, p := range c.pairs {
		outer := c.contactOf(p)
		if outer.Kind != geometry.Neighbors {
			continue
		}
		opponents := c.opponentsOf(p)
		for _, o := range opponents {
			if j, k := g.ChildIn(p.state, o.Slot), g.ChildIn(p.other, o.Opposite); int(j+k) != b-1 {
				return refute(c.cousins(int32(index), o), fmt.Sprintf("as children %d and %d, whose sum is not %d", j, k, b-1))
			}
		}
		if len(opponents) < leadOut[int(p.state)*g.Facets+outer.Join.Facet] {
			return refute(p, "but a child on their shared facet has no child opposite")
		}
	}
	return nil, nil
}

package checker

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// reportPalindrome decides whether Ω(j, s, s', f) = b-1-j wherever the algorithm
// reads it. It looks at every gluing, so that it has a meaning for unsound
// tables too.
func (c *closure) reportPalindrome() error {
	if c.report.R3.Status != Pass {
		return nil
	}
	b := c.parts.Branching
	leadOut := make([]int, len(c.states)*c.facets) // children's facets, by state and parent facet
	for entry, facet := range c.parts.ParentFacet {
		if facet != tables.None {
			leadOut[entry/(b*c.facets)*c.facets+int(facet)]++
		}
	}
	for index, p := range c.pairs {
		outer := c.contacts[p.contact]
		if outer.kind != neighbors {
			continue
		}
		seam := c.seams[c.crossingOf(p).seam]
		for _, link := range seam {
			if int(c.childAt(p.state, link.Slot)+c.childAt(p.other, link.Opposite)) != b-1 {
				return c.refuteByCousins(c.cousins(int32(index), link))
			}
		}
		if len(seam) < leadOut[int(p.state)*c.facets+outer.join.Facet] {
			return c.refuteByGap(p)
		}
	}
	if c.report.Soundness == Sound {
		c.report.Palindrome, tables.PartsOf(c.report.Tables).Palindrome = &Property{Holds: true}, true
	}
	return nil
}

func (c *closure) refuteByCousins(p pair) error {
	w, err := c.pairWitness(p)
	if err == nil {
		c.report.Palindrome = &Property{Witness: w, Message: fmt.Sprintf("%s are neighbours, as children %d and %d, whose sum is not %d",
			c.places(w.Cells[0], w.Cells[1]), p.child, p.otherChild, c.parts.Branching-1)}
	}
	return err
}

func (c *closure) refuteByGap(p pair) error {
	w, err := c.pairWitness(p)
	if err == nil {
		c.report.Palindrome = &Property{Witness: w, Message: c.places(w.Cells[0], w.Cells[1]) +
			" are neighbours, but a child on their shared facet has no child opposite"}
	}
	return err
}

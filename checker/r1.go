package checker

import "fmt"

// reportR1 says whether all pairs of neighbours with the same states and facet
// are affine images of each other, which is to say have the same contact. Until
// two differ, the closure drops only pairs that are affine images of kept ones,
// so the first conflict is a shallowest one, and no conflict is a proof.
func (c *closure) reportR1() error {
	if c.r1 == nil {
		if c.complete {
			c.report.R1.Status = Pass
		}
		return nil
	}
	w, err := c.pairWitness(c.r1[0], c.r1[1])
	if err != nil {
		return err
	}
	message := fmt.Sprintf("%s, and %s, are each a cell of state %s with a neighbour of state %s across its facet %d, "+
		"but no affine map takes one pair to the other",
		c.places(w.Cells[0], w.Cells[1]), c.places(w.Cells[2], w.Cells[3]),
		c.stateName(w.Cells[0].State), c.stateName(w.Cells[1].State), w.Joins[0].Facet)
	c.report.R1 = Condition{Fail, message, w}
	return nil
}

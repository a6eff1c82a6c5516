package checker

import "fmt"

// reportR3 says whether cells of one level meet in dimension d-1 or more only
// as neighbours. That depends on gluings alone, so it is decided even where R1
// fails.
func (c *closure) reportR3() error {
	if c.r3 == nil {
		if c.complete {
			c.report.R3.Status = Pass
		}
		return nil
	}
	w, err := c.pairWitness(*c.r3)
	if err != nil {
		return err
	}
	message := fmt.Sprintf("%s, of states %s and %s, ", c.places(w.Cells[0], w.Cells[1]),
		c.stateName(w.Cells[0].State), c.stateName(w.Cells[1].State))
	if len(w.Joins) == 0 {
		message += "overlap"
	} else {
		message += fmt.Sprintf("touch along facet %d of the first and facet %d of the second, but the two facets are not the same",
			w.Joins[0].Facet, w.Joins[0].OtherFacet)
	}
	c.report.R3 = Condition{Fail, message, w}
	return nil
}

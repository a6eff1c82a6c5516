// Package finding is the form in which every proof gives its result: a status, the
// cells that show a failure, and the words for them.
package finding

import "github.com/sfccheck/sfccheck/model"

// A Status says what is known of a condition.
type Status string

// The statuses.
const (
	Pass    Status = "pass" // proved for all levels
	Fail    Status = "fail" // refuted by a witness
	Unknown Status = "unknown"
)

// Soundness says what is known of the tables N, Ω and F^p.
type Soundness string

// The degrees of soundness.
const (
	Sound            Soundness = "sound"
	Unsound          Soundness = "unsound"
	SoundnessUnknown Soundness = "unknown"
)

// A Condition is the outcome for one statement about all levels.
type Condition struct {
	Status Status
	// Message says how the condition fails, or why it is unknown.
	Message string
	// Witness is set if it fails.
	Witness *Witness
}

// A Property is a decided statement about a model that is not part of regularity.
type Property struct {
	Holds bool
	// Message and, where cells can show it, Witness say why it does not hold.
	Message string
	Witness *Witness
}

// A Witness is real cells of the tree, on the shallowest level that has such.
type Witness struct {
	// Cells are, for P1, two cells of one state, or one that no other differs
	// from but that is unlike its state's points; for P2, the flat cell; for R2,
	// the child that sticks out; for R3, the two cells; and for R1, the pairs
	// (v1, v2) and (v1', v2').
	Cells []model.Cell
	// Joins[i], if there is one, says how Cells[2i] and Cells[2i+1] are joined.
	Joins []Join
	// Points are, for Covers, one of the cell that no child holds; and for Continuous
	// and Closed, where the curve leaves the first cell and where it enters the second.
	Points []model.Point
	// Across is set if two cells break R3 across a join. It holds the second one's points in the
	// coordinates of the first one's root.
	Across []model.Point
}

// A Join says how two neighbours share a facet.
type Join struct {
	// Facet is its number in the first cell, and OtherFacet in the second.
	Facet, OtherFacet int
	// Corners pairs each of its corners, as a point of the first cell, with the
	// point of the second that lies there.
	Corners [][2]int
}

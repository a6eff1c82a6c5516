package checker

import (
	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/regularity"
)

// A Status says what is known of a condition.
type Status = finding.Status

// The statuses.
const (
	Pass    = finding.Pass // proved for all levels
	Fail    = finding.Fail // refuted by a witness
	Unknown = finding.Unknown
)

// Soundness says what is known of the tables N, Ω and F^p.
type Soundness = finding.Soundness

// The degrees of soundness.
const (
	Sound            = finding.Sound
	Unsound          = finding.Unsound
	SoundnessUnknown = finding.SoundnessUnknown
)

// A Condition is the outcome for one statement about all levels:
//
//	Status  Status
//	Message string   // how it fails, or why it is unknown
//	Witness *Witness // set if it fails
type Condition = finding.Condition

// A Property is a decided statement about a model that is not part of regularity:
//
//	Holds   bool
//	Message string   // why it does not hold
//	Witness *Witness // where cells can show that
type Property = finding.Property

// A Witness is real cells of the tree, on the shallowest level that has such:
//
//	Cells  []model.Cell  // those that docs/conditions.md names for each condition
//	Joins  []Join        // Joins[i] is that of Cells[2i] and Cells[2i+1]
//	Points []model.Point // one that no child holds, or the two ends of a jump
//	Across []model.Point // for R3 across a join, the second cell as it lies beside the first
type Witness = finding.Witness

// A Join says how two neighbours share a facet:
//
//	Facet, OtherFacet int // its number in the first cell, and in the second
//	Corners [][2]int      // each corner, as a point of the first and of the second
type Join = finding.Join

// A DepthBound is the thesis's runtime corollary, proved for one model: at every
// level, the share of the queries that take k steps or more is at most
// Constant·Ratio^(k-1), and their mean is at most Average. These three fields are
// of type float64, and rounded up to six places.
type DepthBound = regularity.DepthBound

// A Pair is two neighbours that stand for all with the same states and facet:
//
//	State, OtherState, Facet int
//	Path, OtherPath          []int
//	Root                     int // from which both paths start
type Pair = regularity.Pair

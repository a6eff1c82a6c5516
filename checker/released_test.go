package checker_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
)

// These types are aliases, into which apidiff cannot look.
func TestMovedTypesKeepTheirReleasedFields(t *testing.T) {
	for moved, fields := range map[reflect.Type]string{
		reflect.TypeFor[checker.Condition]():    "Status finding.Status, Message string, Witness *finding.Witness",
		reflect.TypeFor[checker.Property]():     "Holds bool, Message string, Witness *finding.Witness",
		reflect.TypeFor[checker.Witness]():      "Cells []model.Cell, Joins []finding.Join, Points [][]exact.Number",
		reflect.TypeFor[checker.Join]():         "Facet int, OtherFacet int, Corners [][2]int",
		reflect.TypeFor[checker.DepthBound]():   "Ratio float64, Constant float64, Average float64",
		reflect.TypeFor[checker.Pair]():         "State int, OtherState int, Facet int, Path []int, OtherPath []int",
		reflect.TypeFor[checker.AuditOptions](): "Seed uint64, Level *int, Position *uint64, Progress func(int)",
		reflect.TypeFor[checker.AuditReport]():  "Fault *audit.Fault, Levels []audit.Coverage, Geometric bool, OutOfReach bool, Coordinates bool",
		reflect.TypeFor[checker.Coverage]():     "Level int, Cells int, AllCells bool, AllEntries bool, Boundary int, Unsettled int, Depths int",
		reflect.TypeFor[checker.Fault]():        "Kind audit.FaultKind, Level int, Position uint64, Facet int, Query string, Got string, Want string, InBatchOnly bool",
	} {
		for field := range strings.SplitSeq(fields, ", ") {
			name, want, _ := strings.Cut(field, " ")
			if got, ok := moved.FieldByName(name); !ok || got.Type.String() != want {
				t.Errorf("%v has lost %s", moved, field)
			}
		}
	}

	// Programs may compare these, print a fault, and rely on the constants' text.
	_ = map[checker.Condition]checker.Property{}
	_ = map[checker.Property]checker.DepthBound{}
	_ = map[checker.DepthBound]checker.Coverage{}
	_ = map[checker.Coverage]checker.Fault{}
	_ = map[checker.Fault]fmt.Stringer{{}: new(checker.Fault)}
	got := fmt.Sprintln(checker.Pass, checker.Fail, checker.Unknown, checker.Sound, checker.Unsound, checker.SoundnessUnknown,
		checker.WrongNeighbor, checker.WrongState, checker.WrongCoordinates, checker.WrongPosition, checker.WrongRefusal, checker.MissingRefusal)
	if got != "pass fail unknown sound unsound unknown neighbor state coordinates position refusal range\n" {
		t.Errorf("the constants are %s", got)
	}
}

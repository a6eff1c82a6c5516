package model

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// Whether labels and joins fit the roots' facets needs geometry, and is for package checker.

// resolveRoots takes a function that gives the number of a state, or reports that there is none.
func (v *validator) resolveRoots(numberOf func(at place, name string) int32) {
	spec := v.spec
	switch {
	case spec.Roots == nil && spec.Root == "":
		v.fail(atKey("root"), fmt.Sprintf("write root = %s above the first table", quote(spec.States[0].Name)),
			"root, the state of the first cell, is missing")
	case spec.Roots == nil:
		v.roots = []int32{numberOf(atKey("root"), spec.Root)}
	case spec.Root != "":
		v.fail(atKey("root"), "keep one of them", "the model has both root and roots")
	case len(spec.Roots) == 0:
		v.fail(atKey("roots"), "list at least one, such as { state = "+quote(spec.States[0].Name)+" }", "roots is empty")
	case len(spec.Roots) > maxRoots:
		v.fail(atKey("roots"), "", "%s are more than the limit of %s", text.Count(len(spec.Roots), "root"), text.Grouped(maxRoots))
	default:
		v.roots = make([]int32, len(spec.Roots))
		for i, root := range spec.Roots {
			v.roots[i] = numberOf(atKey("roots").at(i), root.State)
		}
	}
	v.isRoot = make([]bool, len(spec.States))
	for _, state := range v.roots {
		if state != unresolved {
			v.isRoot[state] = true
		}
	}
}

// pointsOfRoot returns how many a root has, or 0 if that is not known.
func (v *validator) pointsOfRoot(root int) int {
	if v.roots[root] == unresolved {
		return 0
	}
	return v.pointCounts[v.roots[root]]
}

func (v *validator) checkLabels() {
	for i := 0; i < len(v.spec.Roots) && v.roots != nil; i++ {
		root := v.spec.Roots[i]
		if want := v.pointsOfRoot(i); root.Corners != nil && want > 0 && len(root.Corners) != want {
			v.fail(atKey("roots").at(i), "give a label for each point, in the state's order", "root %d has %s, but its state %s has %s",
				i, text.Count(len(root.Corners), "label"), quote(root.State), text.Count(want, "point"))
		} else if label, found := firstRepeated(root.Corners); found {
			v.fail(atKey("roots").at(i), "to lay two facets of one root on each other, use a join", "root %d has the label %d twice", i, label)
		}
	}
}

// firstRepeated returns the least number that occurs twice.
func firstRepeated(numbers []int) (int, bool) {
	sorted := append(make([]int, 0, 8), numbers...)
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return sorted[i], true
		}
	}
	return 0, false
}

func (v *validator) checkJoins() {
	if len(v.spec.Joins) > maxRoots {
		v.fail(atKey("joins"), "", "%s are more than the limit of %s", text.Count(len(v.spec.Joins), "join"), text.Grouped(maxRoots))
		return
	}
	for i := 0; i < len(v.spec.Joins) && v.roots != nil; i++ {
		v.checkJoin(atKey("joins").at(i), v.spec.Joins[i])
	}
}

func (v *validator) checkJoin(at place, join Join) {
	if own, other := len(join.Points[0]), len(join.Points[1]); own != other || own == 0 {
		v.fail(at, "list the corners of a facet of each root, so that each lies on the one at the same place in the other list",
			"this join lays %s on %d", text.Count(own, "point"), other)
		return
	}
	for side, root := range join.Roots {
		if root < 0 || root >= len(v.roots) {
			v.fail(at, "roots count from 0, in the order of their list", "there is no root %d: the model has %s", root, text.Count(len(v.roots), "root"))
			return
		}
		points, count := join.Points[side], v.pointsOfRoot(root)
		if i := slices.IndexFunc(points, func(p int) bool { return p < 0 || p >= count }); i >= 0 && count > 0 {
			v.fail(at, "a join names points by their numbers in the state, from 0, and not by labels",
				"root %d has no point %d: it has %s", root, points[i], text.Count(count, "point"))
			return
		}
		if point, found := firstRepeated(points); found {
			v.fail(at, "", "this join has point %d of root %d twice", point, root)
			return
		}
	}
}

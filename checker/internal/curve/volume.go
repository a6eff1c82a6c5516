package curve

import (
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// filledShare returns the volume of a cell's children over its own. It reports false if
// that takes too much work.
func filledShare(cell *geometry.Solid, pieces []*geometry.Piece) (share exact.Number, ok bool) {
	budget := carveBudget
	relative := map[*geometry.Solid]exact.Number{cell: exact.One}
	for _, p := range pieces {
		if _, known := relative[p.Shape.Cell]; !known {
			own, whole := scaledVolume(p.Shape.Cell, &budget), scaledVolume(cell, &budget)
			if budget < 0 {
				return exact.Number{}, false
			}
			relative[p.Shape.Cell] = own.Div(whole)
		}
		share = share.Add(exact.Abs(exact.Determinant(p.ToParent.Axes)).Mul(relative[p.Shape.Cell]))
	}
	return share, true
}

// scaledVolume returns d! times the volume of a solid, unless the budget falls below 0.
// A face is the pyramids from its first corner over those of its own facets that do not
// hold that corner, and so on down to simplices.
func scaledVolume(s *geometry.Solid, budget *int64) (volume exact.Number) {
	points := s.Points
	var addPyramids func(face []int, dimension int, apexes exact.Matrix)
	addPyramids = func(face []int, dimension int, apexes exact.Matrix) {
		apexes = append(slices.Clip(apexes), points[face[0]])
		if dimension == 0 {
			volume = volume.Add(exact.Abs(exact.Determinant(exact.Through(apexes).Axes)))
			return
		}
		var bases [][]int
		for f := 0; f < len(s.Facets) && *budget >= 0; f++ {
			base := slices.DeleteFunc(slices.Clone(face), func(i int) bool { return !slices.Contains(s.Facets[f].Points, i) })
			*budget -= int64(len(face)) + geometry.Effort(exact.Pick(points, base))
			if len(base) == 0 || base[0] == face[0] || slices.ContainsFunc(bases, func(b []int) bool { return slices.Equal(b, base) }) {
				continue
			}
			if exact.FormOf(exact.Pick(points, base)).Dimension() == dimension-1 {
				bases = append(bases, base)
				addPyramids(base, dimension-1, apexes)
			}
		}
	}
	addPyramids(s.Vertices, s.Polytope.Dimension(), nil)
	return volume
}

// Volume returns the volume of a solid. It reports false if that takes too much work.
func Volume(s *geometry.Solid) (exact.Number, bool) {
	budget := carveBudget
	volume := scaledVolume(s, &budget)
	for i := range s.Polytope.Dimension() {
		volume = volume.Div(exact.Int(int64(i + 1)))
	}
	return volume, budget >= 0
}

// VolumesAddUp reports whether each cell is shown to have the volume of its children. If
// those cover it, they then do not overlap.
func VolumesAddUp(g *geometry.Geometry) bool {
	done := map[*geometry.Layout]bool{}
	for state, layout := range g.Layouts {
		if done[layout] {
			continue
		}
		done[layout] = true
		if share, ok := filledShare(g.Cell(state), layout.Pieces); !ok || !share.Equal(exact.One) {
			return false
		}
	}
	return true
}

package picture

import (
	"context"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// Neighbors returns, for each cell of a level and each facet, the position of the
// neighbour or -1. It compares the facets' corners, so it needs no sound tables, but
// P1 and P2 must hold.
func Neighbors(ctx context.Context, r *checker.Report, cells []model.Cell) ([][]int, error) {
	type side struct{ position, facet int }
	sides, corners := map[string][]side{}, map[int][]int{}
	across := make([][]int, len(cells))
	for position, c := range cells {
		if corners[c.State] == nil {
			solid, err := hull.New(ctx, c.Points)
			if err != nil {
				return nil, err
			}
			corners[c.State] = solid.Vertices()
		}
		across[position] = slices.Repeat([]int{-1}, len(r.Facets[c.State]))
		for facet, points := range r.Facets[c.State] {
			key := cornerKey(c, points, corners[c.State])
			for _, other := range sides[key] {
				if across[position][facet] >= 0 {
					break
				}
				if r.R3.Status != checker.Pass { // they may lie on one side of it
					if common, err := commonDimension(ctx, c, cells[other.position]); err != nil {
						return nil, err
					} else if common == r.Model.Dimension() {
						continue
					}
				}
				across[position][facet], across[other.position][other.facet] = other.position, position
			}
			const mostAlike = 8
			sides[key] = append(sides[key][:min(len(sides[key]), mostAlike)], side{position, facet})
		}
	}
	return across, nil
}

func cornerKey(c model.Cell, points, corners []int) string {
	var keys []string
	for _, i := range points {
		if slices.Contains(corners, i) {
			keys = append(keys, exact.Key(c.Points[i]))
		}
	}
	slices.Sort(keys)
	return strings.Join(keys, "")
}

func commonDimension(ctx context.Context, a, b model.Cell) (int, error) {
	p, err := hull.New(ctx, a.Points)
	if err != nil {
		return 0, err
	}
	q, err := hull.New(ctx, b.Points)
	if err != nil {
		return 0, err
	}
	return hull.IntersectionDimension(ctx, p, q)
}

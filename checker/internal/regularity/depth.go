package regularity

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A DepthBound is the thesis's runtime corollary, proved for one model: at every
// level, the share of the queries that take k steps or more is at most
// Constant·Ratio^(k-1). A query takes as many steps as its neighbour's depth,
// and one without a neighbour as many as the algorithm climbs.
//
// All three numbers are rounded up to six places.
type DepthBound struct {
	Ratio    float64 // q
	Constant float64 // c
	Average  float64 // c/(1-q), which bounds the mean number of steps
}

// A climbMatrix M counts the queries that climb out of a cell. Its indices are
// state×facets + facet, and each row lists the children's facets that lead out
// through that facet. So Mᵏ·1 counts those that come from k levels below.
type climbMatrix [][]int32

func newClimbMatrix(p *tables.Parts) climbMatrix {
	m := make(climbMatrix, len(p.Names)*p.Facets)
	for child, state := range p.Next {
		for f, across := range p.ParentFacet[child*p.Facets:][:p.Facets] {
			if across != tables.None {
				row := child/p.Branching*p.Facets + int(across)
				m[row] = append(m[row], state*int32(p.Facets)+int32(f))
			}
		}
	}
	return m
}

// BoundDepth finds weights x ≥ 1 with M·x ≤ q·b·x, so that Mᵏ·1 ≤ (q·b)ᵏ·x.
// Floats only guess the weights; q and c are computed from them exactly.
func BoundDepth(ctx context.Context, t *tables.Tables) (*DepthBound, error) {
	m := newClimbMatrix(tables.PartsOf(t))
	radius := m.spectralRadius(ctx)
	var weights []float64
	// At the radius itself there may be no such weights; a little above, there are.
	for _, slack := range []float64{1e-9, 1e-2, 1e-1} {
		weights = m.weightsFor(ctx, radius*(1+slack))
		if weights != nil {
			break
		}
	}
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(m))
	}
	return m.certify(weights, t.Branching(), t.Facets()), context.Cause(ctx)
}

// iterate replaces x by what step makes of M·x until x settles, and reports
// whether it did.
func (m climbMatrix) iterate(ctx context.Context, x []float64, step func(product []float64) (next []float64)) bool {
	size := len(m)
	for _, row := range m {
		size += len(row)
	}
	product := make([]float64, len(m))
	for round := min(20_000, 20+50_000_000/size); round > 0 && ctx.Err() == nil; round-- {
		for i, row := range m {
			product[i] = 0
			for _, k := range row {
				product[i] += x[k]
			}
		}
		next := step(product)
		settled := floats.EqualApprox(x, next, 1e-12)
		copy(x, next)
		if settled {
			return true
		}
	}
	return false
}

// spectralRadius estimates by power iteration, on M+I so that it cannot cycle.
// The matrix is sparse and can have a million rows, which rules out gonum's solvers.
func (m climbMatrix) spectralRadius(ctx context.Context) (radius float64) {
	x := slices.Repeat([]float64{1}, len(m))
	m.iterate(ctx, x, func(product []float64) []float64 {
		floats.Add(product, x)
		largest := floats.Max(product)
		floats.Scale(1/largest, product)
		radius = largest - 1
		return product
	})
	return radius
}

// maxWeight and weightScale keep the sums in certify below 2⁶³.
const (
	maxWeight   = 1 << 10
	weightScale = 1 << 26
)

// weightsFor returns about the least x ≥ 1 with M·x ≤ growth·x, or nil.
func (m climbMatrix) weightsFor(ctx context.Context, growth float64) []float64 {
	x := slices.Repeat([]float64{1}, len(m))
	settled := growth > 0 && m.iterate(ctx, x, func(product []float64) []float64 {
		for i := range product {
			product[i] = min(max(1, product[i]/growth), maxWeight)
		}
		return product
	})
	if !settled || floats.Max(x) == maxWeight {
		return nil
	}
	return x
}

// certify returns the bound that any weights of at least 1 prove, or nil if q ≥ 1.
func (m climbMatrix) certify(weights []float64, branching, facets int) *DepthBound {
	x := make([]int64, len(weights))
	for i, w := range weights {
		x[i] = int64(math.Round(w * weightScale))
	}
	q, heaviest := new(big.Rat), int64(0)
	var ratio big.Rat
	for i, row := range m {
		var product int64
		for _, k := range row {
			product += x[k]
		}
		if ratio.SetFrac64(product, x[i]*int64(branching)).Cmp(q) > 0 {
			q.Set(&ratio)
		}
	}
	for state := range slices.Chunk(x, facets) {
		var total int64
		for _, weight := range state {
			total += weight
		}
		heaviest = max(heaviest, total)
	}

	c := big.NewRat(heaviest, int64(facets)*weightScale)
	gap := new(big.Rat).Sub(big.NewRat(1, 1), q)
	if roundUp(q) >= 1 {
		return nil
	}
	return &DepthBound{Ratio: roundUp(q), Constant: roundUp(c), Average: roundUp(gap.Quo(c, gap))}
}

func roundUp(r *big.Rat) float64 {
	const million = 1_000_000
	scaled := new(big.Int).Mul(r.Num(), big.NewInt(million))
	scaled.Add(scaled, r.Denom()).Sub(scaled, big.NewInt(1)).Quo(scaled, r.Denom())
	return float64(scaled.Int64()) / million
}

package checker_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
)

func benchmarkVerify(b *testing.B, m *model.Model) {
	b.ReportAllocs()
	var r *checker.Report
	for b.Loop() {
		r = checker.Verify(b.Context(), m)
		if r.Verdict != checker.Regular {
			b.Fatal(r.Verdict)
		}
	}
	b.ReportMetric(float64(r.Gluings), "gluings")
}

// BenchmarkForms verifies one geometry as grid cells, and skewed as matrices and
// as children.
func BenchmarkForms(b *testing.B) {
	for _, m := range []*model.Model{brute.Must(hilbert.Model(5)), brute.Must(peano.Model(5, 3)), brute.Must(morton.Model(8, 2))} {
		b.Run(m.Name()+"/cells", func(b *testing.B) { benchmarkVerify(b, m) })
		b.Run(m.Name()+"/matrices", func(b *testing.B) { benchmarkVerify(b, brute.InMatrixForm(m, brute.Skew(m.Dimension()))) })
		b.Run(m.Name()+"/children", func(b *testing.B) { benchmarkVerify(b, brute.InChildrenForm(m, brute.Skew(m.Dimension()))) })
	}
}

// BenchmarkStates verifies random grid models, which have no symmetry to use.
func BenchmarkStates(b *testing.B) {
	for _, states := range []int{10, 100, 1000} {
		random := rand.New(rand.NewPCG(1710, 6384))
		rule := cubes.Rule{Dimension: 3, K: 2, Patterns: make([]cubes.Pattern, states)}
		for s := range rule.Patterns {
			for _, cell := range random.Perm(8) {
				rule.Patterns[s].Children = append(rule.Patterns[s].Children, cubes.Child{Cell: cubes.Digits(cell, 2, 3), Pattern: random.IntN(states)})
			}
		}
		b.Run(fmt.Sprint(states), func(b *testing.B) { benchmarkVerify(b, brute.Global(rule)) })
	}
}

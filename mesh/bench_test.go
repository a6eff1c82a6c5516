package mesh_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

// BenchmarkSphere times each call on a fresh mesh, so that building its tree counts.
func BenchmarkSphere(b *testing.B) {
	for _, m := range []*model.Model{must(morton.Model(3, 2)), must(hilbert.Model(3))} {
		contacts := must(checker.NewContacts(b.Context(), m))
		for _, depth := range []int{8, 9, 10} {
			for _, reach := range []mesh.Reach{mesh.Facets, mesh.Touching} {
				b.Run(fmt.Sprintf("%s/level=%d/touching=%v", m.Name(), depth, reach), func(b *testing.B) {
					raw := sphere(m, depth)
					balanced := must(raw.Balance(b.Context(), reach))
					measure := func(name string, from *mesh.Mesh, work func(*mesh.Mesh)) {
						b.Run(name, func(b *testing.B) {
							for b.Loop() {
								b.StopTimer()
								fresh := must(mesh.New(contacts, from.Leaves()))
								runtime.GC()
								b.StartTimer()
								work(fresh)
							}
							b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(balanced.Leaves())), "ns/leaf")
						})
					}
					measure("balance", raw, func(m *mesh.Mesh) { must(m.Balance(b.Context(), reach)) })
					measure("adjacency", balanced, func(m *mesh.Mesh) { must(m.Adjacency(b.Context(), reach, 1)) })
				})
			}
		}
	}
}

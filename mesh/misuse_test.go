package mesh_test

import (
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func TestAppendingToAResultChangesNoOther(t *testing.T) {
	contacts := must(checker.NewContacts(t.Context(), must(hilbert.Model(2))))
	m := must(mesh.Build(t.Context(), contacts, func(cell mesh.Leaf) bool { return cell.Level < 2 && cell.Position == 0 }))
	a := must(m.Adjacency(t.Context(), mesh.Facets, 1))
	want := slices.Clone(a.Of(1))
	_ = append(a.Of(0), mesh.Neighbor{Leaf: -1})
	if !slices.Equal(a.Of(1), want) {
		t.Errorf("the next row has become %v", a.Of(1))
	}

	mine := append(m.Leaves(), mesh.Leaf{Level: 5})
	_ = append(m.Leaves(), mesh.Leaf{Level: 6})
	if mine[len(mine)-1].Level != 5 {
		t.Error("two callers share the room behind the leaves")
	}
}

// Package coarse is the roots of a forest, and how they meet. Labels and joins say which
// facets lie on each other. Where roots meet in less than a facet follows from those.
package coarse

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Root is a cell of the coarse mesh.
type Root struct {
	Shape *Shape
	// Labels is nil, or has a different number for each point.
	Labels []int
}

// A Join lays Points[0] of Roots[0] on Points[1] of Roots[1]. The numbers must be in range,
// and the two lists of one length.
type Join = struct {
	Roots  [2]int
	Points [2][]int
}

// A Meeting is how one root lies against some other, which may be itself.
type Meeting struct {
	Root int
	*Gluing
}

// A Mesh is some roots, each of whose facets has at most one other on it. It is immutable.
type Mesh struct {
	roots  []Root
	facets int       // the most that a root has
	across []Meeting // by root×facets + facet
	// joined holds, by root, the meetings that joins give. It is nil if labels give all.
	joined map[int][]Meeting
}

// Roots returns their number.
func (m *Mesh) Roots() int { return len(m.roots) }

// Across returns what lies across each facet of a root. On the border, the Gluing is nil.
func (m *Mesh) Across(root int) []Meeting { return m.across[root*m.facets:][:m.facets] }

// A Fault is a root whose labels cannot be, or a join that cannot.
type Fault struct {
	// One of Root and Join is None.
	Root, Join    int
	Message, Hint string
}

// Faults is the error for labels and joins that give no mesh.
type Faults []Fault

func (f Faults) Error() string { return f[0].Message }

// A builder goes on after a fault, so that one run reports many.
type builder struct {
	*Mesh
	gluings gluingSet
	faults  Faults
}

const mostFaults = 100

// New returns the mesh of some roots, and keeps their list. The error is of type [Faults], or
// is the cause of ctx.
func New[J ~Join](ctx context.Context, roots []Root, joins []J) (*Mesh, error) {
	b := &builder{Mesh: &Mesh{roots: roots}}
	for _, root := range roots {
		b.facets = max(b.facets, len(root.Shape.facets))
	}
	b.across = make([]Meeting, len(roots)*b.facets)
	b.matchLabels(ctx)
	b.checkSmallerFaces(ctx)
	for i := 0; i < len(joins) && b.goesOn(ctx); i++ {
		b.addJoin(i, Join(joins[i]))
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case b.faults != nil:
		return nil, b.faults
	}
	return b.Mesh, nil
}

// Periodic returns a cube whose two ends are joined along each axis in a set.
func Periodic(dimension int, axes uint64) *Mesh {
	cube := Cube(dimension)
	var joins []Join
	for axis := range dimension {
		if axes>>axis&1 == 1 {
			joins = append(joins, Join{Points: [2][]int{cube.facets[2*axis], cube.facets[2*axis+1]}})
		}
	}
	m, _ := New(context.Background(), []Root{{Shape: cube}}, joins) // such joins always fit
	return m
}

func (b *builder) goesOn(ctx context.Context) bool {
	return len(b.faults) < mostFaults && ctx.Err() == nil
}

// matchLabels joins the facets that have the same labels.
func (b *builder) matchLabels(ctx context.Context) {
	firstWith := map[string]int{} // an index into across
	var labels []int
	var key []byte
	for root := 0; root < len(b.roots) && b.goesOn(ctx); root++ {
		r := b.roots[root]
		for facet := 0; facet < len(r.Shape.facets) && r.Labels != nil; facet++ {
			labels = r.appendLabels(labels[:0], r.Shape.facets[facet])
			slices.Sort(labels)
			key = key[:0]
			for _, label := range labels {
				key = binary.AppendVarint(key, int64(label))
			}
			if first, found := firstWith[string(key)]; found {
				b.joinByLabels(root, facet, first/b.facets, first%b.facets)
			} else {
				firstWith[string(key)] = root*b.facets + facet
			}
		}
	}
}

// checkSmallerFaces finds twisted labels on faces that are no facets. An edge cannot be twisted, so
// that takes four dimensions.
func (b *builder) checkSmallerFaces(ctx context.Context) {
	if b.faults != nil || len(b.roots[0].Shape.points[0]) < 4 {
		return
	}
	search := b.NewSearch()
	for root := 0; root < len(b.roots) && b.goesOn(ctx); root++ {
		_, twisted := search.byLabels(root)
		b.faults = append(b.faults, slices.DeleteFunc(twisted, func(f Fault) bool { return f.Root != root })...) // each is seen from both roots
	}
}

func (r Root) appendLabels(labels, corners []int) []int {
	for _, corner := range corners {
		labels = append(labels, r.Labels[corner])
	}
	return labels
}

func (r Root) describe(corners []int) string {
	return text.Clip(text.Ints(r.appendLabels(nil, corners)), 80)
}

// joinByLabels joins a facet to one of an earlier root.
func (b *builder) joinByLabels(root, facet, earlier, earlierFacet int) {
	own, other := b.roots[root], b.roots[earlier]
	corners := own.Shape.facets[facet]
	if taken := b.Across(earlier)[earlierFacet]; taken.Gluing != nil {
		message := fmt.Sprintf("roots %d, %d and %d all have a facet with the labels %s", earlier, taken.Root, root, own.describe(corners))
		b.faults = append(b.faults, Fault{root, None, message, "a facet has two sides, so at most two roots can share it"})
		return
	}
	pairs := make([]cornerPair, 0, 8)
	for _, corner := range corners {
		pairs = append(pairs, cornerPair{corner, slices.Index(other.Labels, own.Labels[corner])})
	}
	if !b.link(root, earlier, pairs) {
		b.faults = append(b.faults, b.twisted(root, earlier, corners))
	}
}

const hintForTwist = "the order of a root's labels is that of its state's points, which on a square do not go round it: 0 and 3 lie opposite"

func (m *Mesh) twisted(root, other int, corners []int) Fault {
	message := fmt.Sprintf("roots %d and %d both have a face with the labels %s, but those are twisted: no affine map lays one on the other",
		min(root, other), max(root, other), m.roots[root].describe(corners))
	return Fault{max(root, other), None, message, hintForTwist}
}

// link lays two facets on each other, if an affine map fits. It overwrites the pairs.
func (b *builder) link(root, other int, pairs []cornerPair) bool {
	for range 2 { // once from each side
		slices.SortFunc(pairs, byOwnCorner)
		g := b.gluings.glue(b.roots[root].Shape, b.roots[other].Shape, pairs)
		if g == nil {
			return false
		}
		b.Across(root)[g.Facet] = Meeting{other, g}
		root, other = other, root
		for i, p := range pairs {
			pairs[i] = cornerPair{p.other, p.own}
		}
	}
	return true
}

func (b *builder) addJoin(number int, join Join) {
	refuse := func(hint, format string, args ...any) {
		b.faults = append(b.faults, Fault{None, number, fmt.Sprintf(format, args...), hint})
	}
	var facets [2]int
	for side, root := range join.Roots {
		shape := b.roots[root].Shape
		facets[side] = shape.facetWith(slices.Sorted(slices.Values(join.Points[side])))
		if facets[side] == None {
			refuse(shape.describeFacets(), "the points %s are not the corners of a facet of root %d", text.Clip(text.Ints(join.Points[side]), 80), root)
			return
		}
	}
	if join.Roots[0] == join.Roots[1] && facets[0] == facets[1] {
		refuse("a join needs two facets, which may be of one root", "this lays facet %d of root %d on itself", facets[0], join.Roots[0])
		return
	}
	if b.has(join, facets[0]) {
		return
	}
	for side, root := range join.Roots {
		if taken := b.Across(root)[facets[side]]; taken.Gluing != nil {
			refuse("a facet has two sides, so it can lie on only one other; labels join facets too",
				"facet %d of root %d lies on facet %d of root %d already", facets[side], root, taken.OtherFacet, taken.Root)
			return
		}
	}
	pairs := make([]cornerPair, len(join.Points[0]))
	for i := range pairs {
		pairs[i] = cornerPair{join.Points[0][i], join.Points[1][i]}
	}
	if !b.link(join.Roots[0], join.Roots[1], pairs) {
		refuse("points that lie opposite in one facet must do so in the other", "this join is twisted: no affine map lays the first points on the second")
		return
	}
	if b.joined == nil {
		b.joined = map[int][]Meeting{}
	}
	for side, root := range join.Roots {
		b.joined[root] = append(b.joined[root], b.Across(root)[facets[side]])
	}
}

// has reports whether labels or an earlier join have said the same. The facet is that of the first root.
func (b *builder) has(join Join, facet int) bool {
	known := b.Across(join.Roots[0])[facet]
	return known.Gluing != nil && known.Root == join.Roots[1] && known.covers(&Gluing{Corners: join.Points[0], OtherCorners: join.Points[1]})
}

func (s *Shape) describeFacets() string {
	const most = 8
	var lists []string
	for _, corners := range s.facets[:min(most, len(s.facets))] {
		lists = append(lists, "["+text.Clip(text.Ints(corners), 40)+"]")
	}
	if len(s.facets) > most {
		lists = append(lists, "more")
	}
	return "a join names points by their numbers in the state, not by labels; the facets have " + text.List(lists, "and")
}

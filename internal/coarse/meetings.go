package coarse

import (
	"cmp"
	"context"
	"slices"
)

// A Search finds all meetings of roots, at edges and corners too. It is not safe for
// concurrent use.
//
// Two faces are one if they have the same labels, if a join lays one on the other, or if a chain
// of those steps leads from one to the other. A meeting is such a pair of faces, unless it is
// part of a larger pair with the same map.
type Search struct {
	mesh    *Mesh
	gluings gluingSet
	// labelled holds the corners with each label.
	labelled map[int][]rootCorner
	// faces holds the gluings that follow from the labels that two roots share.
	faces  pairCache[sharedFaces]
	shared []sharedCorner
	pairs  []cornerPair
}

type rootCorner struct{ root, corner int32 }

type sharedCorner struct {
	root int
	cornerPair
}

// sharedFaces are the largest faces whose labels two roots both have on a face.
type sharedFaces struct {
	gluings []*Gluing
	twisted []int // the corners of one that has no gluing
}

// NewSearch takes time linear in the roots.
func (m *Mesh) NewSearch() *Search {
	s := &Search{mesh: m, labelled: map[int][]rootCorner{}}
	for root, r := range m.roots {
		for i := 0; i < len(r.Shape.corners) && r.Labels != nil; i++ {
			corner := r.Shape.corners[i]
			label := r.Labels[corner]
			s.labelled[label] = append(s.labelled[label], rootCorner{int32(root), int32(corner)})
		}
	}
	return s
}

// Meetings returns those of a root. The error is the cause of ctx.
func (s *Search) Meetings(ctx context.Context, root int) ([]Meeting, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if s.mesh.joined == nil { // a chain of labels leads no further than one step
		meetings, _ := s.byLabels(root) // New has refused twisted faces
		return meetings, nil
	}
	return s.byChains(ctx, root)
}

func (s *Search) byLabels(root int) (meetings []Meeting, twisted Faults) {
	own := s.mesh.roots[root]
	s.shared = s.shared[:0]
	for i := 0; i < len(own.Shape.corners) && own.Labels != nil; i++ {
		corner := own.Shape.corners[i]
		for _, other := range s.labelled[own.Labels[corner]] {
			if int(other.root) != root {
				s.shared = append(s.shared, sharedCorner{int(other.root), cornerPair{corner, int(other.corner)}})
			}
		}
	}
	slices.SortFunc(s.shared, func(a, b sharedCorner) int { return cmp.Or(a.root-b.root, a.own-b.own) })

	meetings = make([]Meeting, 0, len(s.shared)/2)
	for rest := s.shared; len(rest) > 0; {
		other := rest[0].root
		s.pairs = s.pairs[:0]
		for ; len(rest) > 0 && rest[0].root == other; rest = rest[1:] {
			s.pairs = append(s.pairs, rest[0].cornerPair)
		}
		shape := s.mesh.roots[other].Shape
		faces := s.faces.get(own.Shape, shape, s.pairs, func() sharedFaces { return s.largestFaces(own.Shape, shape, s.pairs) })
		if faces.twisted != nil {
			twisted = append(twisted, s.mesh.twisted(root, other, faces.twisted))
		}
		for _, g := range faces.gluings {
			meetings = append(meetings, Meeting{other, g})
		}
	}
	return meetings, twisted
}

// largestFaces cuts the shared corners by facets until they are a face of each root. It misses
// none, since a face is the intersection of the facets that hold it.
func (s *Search) largestFaces(own, other *Shape, shared []cornerPair) (faces sharedFaces) {
	var tried pairCache[bool]
	var try func(pairs []cornerPair)
	try = func(pairs []cornerPair) {
		var corners, images []int
		for _, p := range pairs {
			corners = append(corners, p.own)
			images = append(images, p.other)
		}
		slices.Sort(images)
		if own.isFace(corners) && other.isFace(images) {
			if g := s.gluings.glue(own, other, pairs); g != nil {
				faces.gluings = append(faces.gluings, g)
			} else {
				faces.twisted = corners
			}
			return
		}
		for _, facet := range own.facets {
			part := slices.DeleteFunc(slices.Clone(pairs), func(p cornerPair) bool { return !slices.Contains(facet, p.own) })
			if len(part) > 0 && len(part) < len(pairs) {
				tried.get(own, other, part, func() bool {
					try(part)
					return true
				})
			}
		}
	}
	try(shared)
	all := slices.Clone(faces.gluings)
	faces.gluings = slices.DeleteFunc(faces.gluings, func(g *Gluing) bool {
		return slices.ContainsFunc(all, func(larger *Gluing) bool { return larger != g && larger.covers(g) })
	})
	return faces
}

// A chain is a meeting that some steps have led to.
type chain struct {
	Meeting
	endsInLabels bool
}

// A meetingSet finds the meetings that cover another, by one pair of its corners.
type meetingSet map[sharedCorner][]*Gluing

func (set meetingSet) add(m Meeting) {
	for i, corner := range m.Corners {
		key := sharedCorner{m.Root, cornerPair{corner, m.OtherCorners[i]}}
		set[key] = append(set[key], m.Gluing)
	}
}

func (set meetingSet) countCovering(m Meeting) (count int) {
	for _, g := range set[sharedCorner{m.Root, cornerPair{m.Corners[0], m.OtherCorners[0]}}] {
		if g.covers(m.Gluing) {
			count++
		}
	}
	return count
}

// byChains starts from the root laid on itself, and adds steps until none gives anything new.
func (s *Search) byChains(ctx context.Context, root int) (meetings []Meeting, err error) {
	shape := s.mesh.roots[root].Shape
	itself := Meeting{root, &Gluing{Corners: shape.corners, OtherCorners: shape.corners}}
	chains, known := []chain{{Meeting: itself}}, meetingSet{}
	known.add(itself)
	for i := 0; i < len(chains) && ctx.Err() == nil; i++ {
		from := chains[i]
		extend := func(steps []Meeting, areLabels bool) {
			for _, step := range steps {
				if next := s.after(shape, from.Gluing, step); next.Gluing != nil && known.countCovering(next) == 0 {
					chains = append(chains, chain{next, areLabels})
					known.add(next)
				}
			}
		}
		extend(s.mesh.joined[from.Root], false)
		if !from.endsInLabels {
			steps, _ := s.byLabels(from.Root)
			extend(steps, true)
		}
	}
	for _, c := range chains[1:] {
		if known.countCovering(c.Meeting) == 1 {
			meetings = append(meetings, c.Meeting)
		}
	}
	return meetings, context.Cause(ctx)
}

// after returns the meeting that a further step gives. It has no gluing if the two faces are apart.
func (s *Search) after(own *Shape, first *Gluing, step Meeting) Meeting {
	s.pairs = s.pairs[:0]
	for i, between := range first.OtherCorners {
		if image := step.image(between); image != None {
			s.pairs = append(s.pairs, cornerPair{first.Corners[i], image})
		}
	}
	if len(s.pairs) == 0 {
		return Meeting{}
	}
	return Meeting{step.Root, s.gluings.glue(own, s.mesh.roots[step.Root].Shape, s.pairs)}
}

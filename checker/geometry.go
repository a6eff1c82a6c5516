package checker

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// geometry is a model that meets P1 and P2, with the states taken out. Whatever
// states share is stored and computed once: all 1,024 states of the 8D Hilbert
// curve have one body, and one layout of 256 pieces.
type geometry struct {
	*verifier
	states []*class
	order  []*class // the states, breadth first
	axes   exact.Matrix
	facets int // the most that a state has

	// sticksOut holds, by placement, whether that child breaks R2.
	sticksOut map[*placement]bool
	// enclosed says that each body's envelope is proved to hold all descendants.
	enclosed bool
	layouts  []*layout // by state
	// slot and child, indexed by state×b + the other, translate between a child's
	// index along the curve and its index in the layout.
	slot, child []int32

	contactBook
}

// A body is the shape of a cell, and of the room that its descendants take up.
type body struct {
	number   int
	cell     *solid
	envelope *solid
	// tight says that all descendants lie in the cell, which is then the envelope.
	tight bool
}

// A layout is the children of a cell, without their order or states.
type layout struct {
	number int
	pieces []*piece
	// along lists, for each facet of the cell, the slots with a facet within it.
	along [][]int
}

// A piece is a child's body, placed in its parent.
type piece struct {
	number               int
	body                 *body
	toParent, fromParent exact.Affine
	box                  box
	along                []int // the parent's facets that hold one of its own
}

func newGeometry(v *verifier, s *survey) (*geometry, error) {
	g := &geometry{
		verifier: v, states: s.first, order: s.classes,
		axes: exact.Identity(v.model.Dimension()).Axes, contactBook: newContactBook(),
	}
	for _, state := range g.states {
		if state.form.solid == nil {
			polytope, err := hull.New(v.ctx, state.form.Points)
			if err != nil {
				return nil, fmt.Errorf("finding facets: %w", err)
			}
			state.form.solid = newSolid(polytope)
		}
		g.facets = max(g.facets, len(state.form.solid.facets))
	}
	return g, nil
}

// fork returns the same geometry with a book of its own, for a later search.
func (g *geometry) fork(ctx context.Context) *geometry {
	forked := *g
	forked.verifier, forked.contactBook = &verifier{ctx: ctx, model: g.model, progress: func(Progress) {}}, newContactBook()
	return &forked
}

func (g *geometry) facetPoints() [][][]int {
	shared := map[*form][][]int{}
	all := make([][][]int, len(g.states))
	for s, state := range g.states {
		if shared[state.form] == nil {
			for _, facet := range state.form.solid.facets {
				shared[state.form] = append(shared[state.form], facet.Points)
			}
		}
		all[s] = shared[state.form]
	}
	return all
}

// arrange gives each state its layout. It needs sticksOut.
func (g *geometry) arrange() error {
	bodies, err := g.findBodies()
	if err != nil {
		return err
	}
	type pieceKey struct {
		placement *placement
		body      *body
	}
	pieces, layouts := map[pieceKey]*piece{}, map[string]*layout{}
	b := g.model.Branching()
	g.layouts = make([]*layout, len(g.states))
	g.slot, g.child = make([]int32, len(g.states)*b), make([]int32, len(g.states)*b)

	inOrder := make([]*piece, b)
	for _, state := range g.order {
		s := state.state
		children := g.child[s*b:][:b]
		for j, placed := range state.children {
			key := pieceKey{placed, bodies[g.model.ChildState(s, j)]}
			if pieces[key] == nil {
				if g.ctx.Err() != nil {
					return context.Cause(g.ctx)
				}
				pieces[key] = g.newPiece(len(pieces), placed, key.body)
			}
			inOrder[j], children[j] = pieces[key], int32(j)
		}
		slices.SortFunc(children, func(j, k int32) int {
			return cmp.Or(cmp.Compare(inOrder[j].number, inOrder[k].number), cmp.Compare(j, k))
		})
		var key []byte
		for slot, j := range children {
			g.slot[s*b+int(j)] = int32(slot)
			key = binary.AppendUvarint(key, uint64(inOrder[j].number))
		}
		if layouts[string(key)] == nil {
			l := &layout{number: len(layouts), along: make([][]int, len(state.form.solid.facets))}
			for slot, j := range children {
				l.pieces = append(l.pieces, inOrder[j])
				for _, f := range inOrder[j].along {
					l.along[f] = append(l.along[f], slot)
				}
			}
			layouts[string(key)] = l
		}
		g.layouts[s] = layouts[string(key)]
	}
	return nil
}

func (g *geometry) newPiece(number int, placed *placement, b *body) *piece {
	p := &piece{number: number, body: b, toParent: placed.toParent, box: g.boxOf(b.envelope, placed.toParent)}
	p.fromParent, _ = placed.toParent.Inverse() // a frame is invertible
	for f, facet := range placed.parent.solid.facets {
		if largest, own := b.cell.extent(p.toParent, facet.Normal); own != noFacet && largest.Equal(facet.Offset) {
			p.along = append(p.along, f)
		}
	}
	return p
}

// Diffusion lets a spot of heat spread on an adaptive mesh, by finite volumes. The mesh is
// cut into parts that share only their ghosts, as the processes of an MPI solver would.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

// A problem is a curve on a surface whose cells of one level are all of one size, and a mesh on it.
type problem struct {
	name     string
	model    func() (*model.Model, error)
	periodic []int
	depth    int
}

var problems = []problem{
	{"Hilbert squares, periodic", func() (*model.Model, error) { return hilbert.Model(2) }, []int{0, 1}, 6},
	{"Sierpinski triangles", func() (*model.Model, error) { return sierpinski.Model(2) }, nil, 11},
	{"The cubed sphere", func() (*model.Model, error) { return catalogue.Model("s2") }, nil, 5},
}

func main() {
	for _, p := range problems {
		mass, err := p.solve(context.Background(), 3, 500)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %d leaves, total %.12f, most in one leaf %.12f\n", p.name, len(mass), floats.Sum(mass), floats.Max(mass))
	}
}

// newMesh refines towards the start of the curve.
func (p problem) newMesh(ctx context.Context, m *model.Model) (*mesh.Mesh, error) {
	contacts, err := checker.NewContacts(ctx, m)
	if err == nil && p.periodic != nil {
		contacts, err = contacts.Periodic(p.periodic...)
	}
	if err != nil {
		return nil, err
	}
	leaves, err := mesh.Build(ctx, contacts, func(cell mesh.Leaf) bool { return cell.Level < p.depth && cell.Position < 8 })
	if err != nil {
		return nil, err
	}
	return leaves.Balance(ctx, mesh.Facets)
}

// A process knows the density on its own leaves and on its ghosts.
type process struct {
	*mesh.Part
	end     int
	density map[int]float64
}

// solve starts with a mass of 1 in the first leaf, and returns each leaf's after some steps.
func (p problem) solve(ctx context.Context, parts, steps int) ([]float64, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	leaves, err := p.newMesh(ctx, m)
	if err != nil {
		return nil, err
	}
	partition, err := leaves.Split(parts)
	if err != nil {
		return nil, err
	}
	processes := make([]process, parts)
	for i := range processes {
		part, err := leaves.Part(ctx, mesh.Facets, partition, i, 1)
		if err != nil {
			return nil, err
		}
		processes[i] = process{part, partition[i+1], map[int]float64{}}
	}
	var areas []float64
	for _, leaf := range leaves.Leaves() {
		areas = append(areas, math.Pow(float64(m.Branching()), -float64(leaf.Level)))
	}

	processes[partition.Owner(0)].density[0] = 1 / areas[0]
	for range steps {
		for _, sender := range processes {
			for _, peer := range sender.Peers {
				for _, leaf := range peer.Send {
					processes[peer.Part].density[leaf] = sender.density[leaf]
				}
			}
		}
		for i := range processes {
			processes[i].step(areas, floats.Min(areas)/8)
		}
	}
	mass := make([]float64, len(areas))
	for leaf, area := range areas {
		mass[leaf] = area * processes[partition.Owner(leaf)].density[leaf]
	}
	return mass, nil
}

// step moves mass across each facet, by the difference of the densities. The facet's length
// over the distance of the centres is taken from the two sizes alone.
func (p *process) step(areas []float64, duration float64) {
	next := map[int]float64{}
	for leaf := p.First; leaf < p.end; leaf++ {
		inflow := 0.0
		for _, n := range p.Of(leaf) {
			own, other := math.Sqrt(areas[leaf]), math.Sqrt(areas[n.Leaf])
			inflow += 2 * min(own, other) / (own + other) * (p.density[int(n.Leaf)] - p.density[leaf])
		}
		next[leaf] = p.density[leaf] + duration*inflow/areas[leaf]
	}
	p.density = next
}

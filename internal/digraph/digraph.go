// Package digraph runs gonum's algorithms on graphs whose nodes are numbered from 0,
// such as a model's states.
package digraph

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/graph/traverse"
)

// A Graph lists, for each node, the nodes that its edges lead to. An edge may repeat,
// and may lead back to its own node.
type Graph [][]int32

// Reversed returns g with every edge turned round.
func (g Graph) Reversed() Graph {
	reversed := make(Graph, len(g))
	for from, successors := range g {
		for _, to := range successors {
			reversed[to] = append(reversed[to], int32(from))
		}
	}
	return reversed
}

// Reachable reports, for each node, whether a path leads to it from one of the starts.
func (g Graph) Reachable(starts ...int) []bool {
	reached := make([]bool, len(g))
	search := traverse.BreadthFirst{Visit: func(n graph.Node) { reached[n.ID()] = true }}
	for _, start := range starts {
		if !reached[start] {
			search.Walk(directed{g}, simple.Node(start), nil)
		}
	}
	return reached
}

// Components returns the strongly connected components, each sorted, and each after
// all others that it leads to.
func (g Graph) Components() [][]int {
	var components [][]int
	for _, nodes := range topo.TarjanSCC(directed{g}) {
		component := make([]int, len(nodes))
		for i, n := range nodes {
			component[i] = int(n.ID())
		}
		slices.Sort(component)
		components = append(components, component)
	}
	return components
}

// IsCyclic reports whether a component holds a cycle.
func (g Graph) IsCyclic(component []int) bool {
	return len(component) > 1 || slices.Contains(g[component[0]], int32(component[0]))
}

// directed is a Graph as a graph.Directed. The algorithms above only follow edges
// forwards, so the look-ups in the other direction may be slow.
type directed struct{ Graph }

func (d directed) Node(id int64) graph.Node {
	if id < 0 || id >= int64(len(d.Graph)) {
		return nil
	}
	return simple.Node(id)
}

func (d directed) Nodes() graph.Nodes {
	return iterator.NewImplicitNodes(0, len(d.Graph), func(id int) graph.Node { return simple.Node(id) })
}

func (d directed) From(id int64) graph.Nodes {
	successors := slices.Clone(d.Graph[id])
	slices.Sort(successors)
	successors = slices.Compact(successors)
	return iterator.NewImplicitNodes(0, len(successors), func(i int) graph.Node { return simple.Node(successors[i]) })
}

func (d directed) To(id int64) graph.Nodes { return directed{d.Reversed()}.From(id) }

func (d directed) HasEdgeFromTo(from, to int64) bool {
	return slices.Contains(d.Graph[from], int32(to))
}

func (d directed) HasEdgeBetween(a, b int64) bool {
	return d.HasEdgeFromTo(a, b) || d.HasEdgeFromTo(b, a)
}

// Edge is only asked for edges that From has given.
func (d directed) Edge(from, to int64) graph.Edge {
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

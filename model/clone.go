package model

import "slices"

// clone returns a copy of s that shares no memory with it.
func (s Spec) clone() Spec {
	s.View = cloneRows(s.View)
	if s.Grid != nil {
		s.Grid = new(*s.Grid)
	}
	s.Joins = cloneJoins(s.Joins)
	s.Roots = slices.Clone(s.Roots)
	for i, root := range s.Roots {
		s.Roots[i].Corners = slices.Clone(root.Corners)
	}
	s.States = slices.Clone(s.States)
	for i, state := range s.States {
		s.States[i] = State{
			Name: state.Name, Next: slices.Clip(slices.Clone(state.Next)), Points: cloneRows(state.Points),
			Children: cloneMatrices(state.Children), Matrices: cloneMatrices(state.Matrices),
			Cells: cloneRows(state.Cells), Turns: slices.Clip(slices.Clone(state.Turns)),
		}
	}
	return s
}

// cloneRows copies rows into one array. Appending to a row does not reach the next.
func cloneRows[T any](rows [][]T) [][]T {
	entries := slices.Concat(rows...)
	clone := slices.Clip(slices.Clone(rows))
	for i, row := range rows {
		clone[i], entries = entries[:len(row):len(row)], entries[len(row):]
	}
	return clone
}

func cloneMatrices(matrices []Matrix) []Matrix {
	clone := slices.Clip(slices.Clone(matrices))
	for i, m := range matrices {
		clone[i] = cloneRows(m)
	}
	return clone
}

func cloneJoins(joins []Join) []Join {
	clone := slices.Clone(joins)
	for i, join := range joins {
		clone[i].Points = [2][]int(cloneRows(join.Points[:]))
	}
	return clone
}

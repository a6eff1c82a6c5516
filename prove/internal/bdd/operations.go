package bdd

import "math"

// A cacheEntry remembers a result. For an operation on two nodes, h names the operation.
// No operation looks up a constant f, so the zero entry matches none.
type cacheEntry struct{ f, g, h, result Node }

const (
	andOperation Node = math.MaxUint32 - iota
	xorOperation
	restrictOperation
	existsOperation
	firstOperation = existsOperation
)

func (m *Manager) entry(f, g, h Node) *cacheEntry {
	return &m.cache[hash(f, g, h)&uint32(len(m.cache)-1)]
}

func (m *Manager) recall(f, g, h Node) (Node, bool) {
	e := m.entry(f, g, h)
	return e.result, e.f == f && e.g == g && e.h == h
}

func (m *Manager) remember(f, g, h, result Node) Node {
	m.Spend()
	*m.entry(f, g, h) = cacheEntry{f, g, h, result}
	return result
}

// And returns f ∧ g.
func (m *Manager) And(f, g Node) Node {
	f, g = min(f, g), max(f, g)
	switch f {
	case False, g.Not():
		return False
	case True, g:
		return g
	}
	if result, known := m.recall(f, g, andOperation); known {
		return result
	}
	top := min(m.Top(f), m.Top(g))
	f0, f1 := m.Branches(f, top)
	g0, g1 := m.Branches(g, top)
	return m.remember(f, g, andOperation, m.node(top, m.And(f0, g0), m.And(f1, g1)))
}

// Or returns f ∨ g.
func (m *Manager) Or(f, g Node) Node { return m.And(f.Not(), g.Not()).Not() }

// Xor returns f ≠ g.
func (m *Manager) Xor(f, g Node) Node {
	negated := (f ^ g) & 1
	f, g = min(f, g)&^1, max(f, g)&^1
	switch f {
	case g:
		return False ^ negated
	case False:
		return g ^ negated
	}
	if result, known := m.recall(f, g, xorOperation); known {
		return result ^ negated
	}
	top := min(m.Top(f), m.Top(g))
	f0, f1 := m.Branches(f, top)
	g0, g1 := m.Branches(g, top)
	return m.remember(f, g, xorOperation, m.node(top, m.Xor(f0, g0), m.Xor(f1, g1))) ^ negated
}

// If returns the function that is g where f holds, and h elsewhere.
func (m *Manager) If(f, g, h Node) Node {
	if f&1 == 1 {
		f, g, h = f.Not(), h, g
	}
	switch {
	case f == False, g == h:
		return h
	case g == h.Not():
		return m.Xor(f, h)
	case g == True, g == f:
		return m.Or(f, h)
	case g == False, g == f.Not():
		return m.And(f.Not(), h)
	case h == False, h == f:
		return m.And(f, g)
	case h == True, h == f.Not():
		return m.Or(f.Not(), g)
	}
	negated := g & 1
	g, h = g^negated, h^negated
	if result, known := m.recall(f, g, h); known {
		return result ^ negated
	}
	top := min(m.Top(f), m.Top(g), m.Top(h))
	f0, f1 := m.Branches(f, top)
	g0, g1 := m.Branches(g, top)
	h0, h1 := m.Branches(h, top)
	return m.remember(f, g, h, m.node(top, m.If(f0, g0, h0), m.If(f1, g1, h1))) ^ negated
}

// Restrict returns a function that equals f wherever care holds, and is usually smaller. It is
// the operator of Coudert and Madre.
func (m *Manager) Restrict(f, care Node) Node {
	switch {
	case f.IsConstant(), care.IsConstant():
		return f
	case f == care:
		return True
	case f == care.Not():
		return False
	}
	if result, known := m.recall(f, care, restrictOperation); known {
		return result
	}
	top := min(m.Top(f), m.Top(care))
	f0, f1 := m.Branches(f, top)
	care0, care1 := m.Branches(care, top)
	var result Node
	switch {
	case f0 == f1: // so that the result gains no variable
		result = m.Restrict(f, m.Or(care0, care1))
	case care0 == False:
		result = m.Restrict(f1, care1)
	case care1 == False:
		result = m.Restrict(f0, care0)
	default:
		result = m.node(top, m.Restrict(f0, care0), m.Restrict(f1, care1))
	}
	return m.remember(f, care, restrictOperation, result)
}

// Exists returns where f holds for some values of the given variables. They are given as
// their conjunction.
func (m *Manager) Exists(f, variables Node) Node {
	if f.IsConstant() {
		return f
	}
	top := m.Top(f)
	for m.Top(variables) < top {
		_, variables = m.Branches(variables, m.Top(variables))
	}
	if variables == True {
		return f
	}
	if result, known := m.recall(f, variables, existsOperation); known {
		return result
	}
	f0, f1 := m.Branches(f, top)
	low, high := m.Exists(f0, variables), m.Exists(f1, variables)
	if m.Top(variables) == top {
		return m.remember(f, variables, existsOperation, m.Or(low, high))
	}
	return m.remember(f, variables, existsOperation, m.node(top, low, high))
}

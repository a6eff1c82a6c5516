// Package bdd has reduced, ordered binary decision diagrams with complemented edges.
//
// A diagram stands for a Boolean function of numbered variables, of which the lowest is
// tested first. Diagrams are canonical: two functions are equal exactly if their nodes are.
//
// One operation can take long, and has no error to return. So when the context ends or a
// limit is passed, it unwinds to the enclosing [Try].
package bdd

import (
	"context"
	"fmt"
	"math"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Node is a function. It is the index of a decision, times two, plus one if it is negated.
type Node uint32

// The two constants.
const (
	False Node = 0
	True  Node = 1
)

// Not returns the negation of f.
func (f Node) Not() Node { return f ^ 1 }

// IsConstant reports whether f is True or False.
func (f Node) IsConstant() bool { return f <= True }

// NoVariable is the top variable of a constant. It comes after all others.
const NoVariable = math.MaxInt32

// A decision tests one variable. Its low branch is never negated, which makes nodes unique.
type decision struct {
	variable  int32
	low, high Node
	// next is the following decision in the same bucket, or in the free list. 0 ends both.
	next uint32
}

// Limits bound what a [Manager] may use.
type Limits struct {
	// Nodes is the most decisions at one time, a power of two. Each takes about 24 bytes.
	Nodes int
	// Operations is the most steps that all operations together may take.
	Operations int64
}

// A LimitError says which limit was passed.
type LimitError struct {
	What  string
	Limit int64
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("the proof needs more than the limit of %s %s", text.Grouped(e.Limit), e.What)
}

// A Manager holds diagrams over some variables. It is not safe for concurrent use.
type Manager struct {
	ctx    context.Context
	limits Limits

	// decisions[0] is the constant, and decisions[1+v] is variable v alone.
	decisions []decision
	variables int
	buckets   []uint32
	free      uint32
	freeCount int

	cache      []cacheEntry
	operations int64
}

// New returns a manager for so many variables.
func New(ctx context.Context, variables int, limits Limits) *Manager {
	size := min(1<<12, limits.Nodes)
	for size <= 2*variables {
		size *= 2
	}
	m := &Manager{ctx: ctx, limits: limits, variables: variables, decisions: make([]decision, 1+variables)}
	m.decisions[0].variable = NoVariable
	for v := range variables {
		m.decisions[1+v] = decision{variable: int32(v), low: False, high: True}
	}
	m.resize(size)
	return m
}

// An abort carries an error up to Try.
type abort struct{ err error }

// Abort unwinds to the enclosing [Try], which returns err.
func Abort(err error) { panic(abort{err}) }

// Try calls work, and returns the error with which that was aborted, if any. The nodes that
// existed before stay valid, unless a collection has dropped them.
func Try(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// Spend counts a step of some operation, and heeds the context.
func (m *Manager) Spend() {
	m.operations++
	if m.operations%(1<<14) == 0 {
		m.checkLimits()
	}
}

// RenewBudget forgets the operations that have been spent.
func (m *Manager) RenewBudget() { m.operations = 0 }

func (m *Manager) checkLimits() {
	if m.ctx.Err() != nil {
		Abort(context.Cause(m.ctx))
	}
	if m.operations > m.limits.Operations {
		Abort(&LimitError{"operations on decision diagrams", m.limits.Operations})
	}
}

// Variable returns the function that is true where variable v is.
func (m *Manager) Variable(v int) Node { return Node(1+v) << 1 }

// Top returns the first variable on which f depends, or [NoVariable].
func (m *Manager) Top(f Node) int32 { return m.decisions[f>>1].variable }

// Branches returns f with a variable set to false and to true. The variable must not come
// after f's top one.
func (m *Manager) Branches(f Node, variable int32) (low, high Node) {
	d := &m.decisions[f>>1]
	if d.variable != variable {
		return f, f
	}
	return d.low ^ f&1, d.high ^ f&1
}

// Decide returns the function that is high where a variable is true, and low elsewhere.
func (m *Manager) Decide(variable int32, low, high Node) Node {
	if variable < m.Top(low) && variable < m.Top(high) {
		return m.node(variable, low, high)
	}
	return m.If(m.Variable(int(variable)), high, low)
}

// node is Decide for a variable that comes before those of both branches.
func (m *Manager) node(variable int32, low, high Node) Node {
	if low == high {
		return low
	}
	negated := low & 1
	low, high = low^negated, high^negated
	key := hash(Node(variable), low, high)
	for i := m.buckets[key&uint32(len(m.buckets)-1)]; i != 0; i = m.decisions[i].next {
		if d := &m.decisions[i]; d.low == low && d.high == high && d.variable == variable {
			return Node(i)<<1 | negated
		}
	}
	if m.free == 0 {
		m.grow()
	}
	i, bucket := m.free, &m.buckets[key&uint32(len(m.buckets)-1)]
	m.free = m.decisions[i].next
	m.freeCount--
	m.decisions[i] = decision{variable, low, high, *bucket}
	*bucket = i
	return Node(i)<<1 | negated
}

func hash(a, b, c Node) uint32 {
	mixed := (uint64(a)<<32|uint64(b))*0x9E3779B97F4A7C15 + uint64(c)*0xC2B2AE3D27D4EB4F
	return uint32((mixed ^ mixed>>32) * 0xD6E8FEB86659FD93 >> 32)
}

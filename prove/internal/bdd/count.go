package bdd

import "math/big"

// Count returns for how many values of some variables f holds. It must depend on no others.
func (m *Manager) Count(f Node, variables int) *big.Int {
	// Each function gets its count among 2^variables, of which each branch has half.
	all := new(big.Int).Lsh(big.NewInt(1), uint(variables))
	counts := map[Node]*big.Int{False: new(big.Int)}
	var count func(f Node) *big.Int
	count = func(f Node) *big.Int {
		if f&1 == 1 {
			return new(big.Int).Sub(all, count(f.Not()))
		}
		if counts[f] == nil {
			m.Spend()
			if len(counts) > mostCounted {
				Abort(&LimitError{"nodes in a count", mostCounted})
			}
			low, high := m.Branches(f, m.Top(f))
			sum := new(big.Int).Add(count(low), count(high))
			counts[f] = sum.Rsh(sum, 1)
		}
		return counts[f]
	}
	return count(f)
}

// mostCounted keeps the counts at about 400 MB.
const mostCounted = 1 << 22

package geometry

import "github.com/sfccheck/sfccheck/internal/exact"

// Some searches need not end: those for witnesses past a failed condition, and
// those among cells that stick out. Each has a budget, and what it leaves open is
// unknown. Budgets count arithmetic, not time, so that a result always repeats.
const (
	// ProofBudget is for pairs that are not glued, while a proof is in reach.
	ProofBudget int64 = 8_000_000
	// WitnessBudget is for such pairs once only more witnesses can come of them.
	WitnessBudget int64 = 200_000
	// shapeBudget is for the shapes of cells once P1 has failed.
	shapeBudget int64 = 400_000
)

// The limits on memory, past which a run is undecided. Each allows about a gigabyte.
const (
	maxChildContacts = 1 << 24
	maxStoredBytes   = 1 << 30
)

// costOfClassifying is what finding a contact costs, in efforts of its map.
const costOfClassifying = 20

// Effort estimates what arithmetic on a matrix costs, where a small number is 1. Efforts
// and budgets have 64 bits on every machine, so that all reach the same result.
func Effort(m exact.Matrix) (total int64) {
	for _, row := range m {
		for _, x := range row {
			if bits := int64(exact.Bits(x)); bits <= 12 {
				total++
			} else { // its products soon leave the machine integers
				total += 20 * (1 + bits/128) * (1 + bits/128)
			}
		}
	}
	return total
}

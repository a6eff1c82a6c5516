package checker

import "github.com/sfccheck/sfccheck/internal/exact"

// Some searches need not end: those for witnesses past a failed condition, and
// those among cells that stick out. Each has a budget, and what it leaves open is
// unknown. Budgets count arithmetic, not time, so that a result always repeats.
const (
	// surveyBudget is for the shapes of cells once P1 has failed.
	surveyBudget = 400_000
	// proofBudget is for pairs that are not glued, while a proof is in reach.
	proofBudget = 8_000_000
	// witnessBudget is for such pairs once only more witnesses can come of them.
	witnessBudget = 200_000
	// shrinkBudget is for products of the maps from children to parents.
	shrinkBudget = 8_000_000
	// carveBudget is for cutting children out of a parent that they do not tile.
	carveBudget = 400_000
)

// The limits on memory, past which a run is undecided. Each allows about a
// gigabyte.
const (
	maxPairs        = 1 << 25
	maxTableEntries = 1 << 27
	maxTouches      = 1 << 24
	maxStoredBytes  = 1 << 30
)

// effort estimates what arithmetic on a matrix costs, where a small number is 1.
func effort(m exact.Matrix) (total int) {
	for _, row := range m {
		for _, x := range row {
			if bits := exact.Bits(x); bits <= 12 {
				total++
			} else { // its products soon leave the machine integers
				total += 20 * (1 + bits/128) * (1 + bits/128)
			}
		}
	}
	return total
}

package model

// The limits on a model. Input past one is refused before any geometry is done.
const (
	maxFileBytes     = 64 << 20
	maxDimension     = 32
	maxGridDimension = 12 // a cube then has maxPoints corners
	maxPoints        = 1 << maxGridDimension
	maxStates        = 1 << 16
	maxChildren      = 1 << 16
	maxTransitions   = 1 << 22 // states × children
	maxRoots         = 1 << 22 // and as many joins
	maxNameBytes     = 1024
	maxDigits        = 1000
	maxExponent      = 1000

	// These follow from the others: no list but roots and joins is longer than next can be, and a state
	// has a key of its own and at most six within.
	maxEntries = maxChildren
	maxKeys    = 7*maxStates + 16

	// maxStoredBytes admits every file of maxFileBytes whose numbers fit in 31 bits.
	maxStoredBytes = 700 << 20

	// maxBits admits every number that maxDigits and maxExponent do.
	maxBits = 4 * (maxDigits + maxExponent)

	// maxProblems keeps a file that is wrong throughout from flooding the screen.
	maxProblems = 100
)

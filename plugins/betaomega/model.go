// Package betaomega is Wierum's βΩ curve, a closed curve on squares.
//
// Its model is semi-local: a state gives a pattern, and the order of a cell's
// points its rotation. It is regular but has no state group. The cells and their
// order are those of the model in arXiv:1710.06384.
package betaomega

import (
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/internal/rules"
)

// Model returns the model, with seven states.
func Model() (*model.Model, error) {
	const r, a, b, c, d, e, f = 0, 1, 2, 3, 4, 5, 6
	var (
		same  = cubes.Turn{}
		left  = cubes.Turn{Axes: []int{1, 0}, Flips: 0b01}
		right = cubes.Turn{Axes: []int{1, 0}, Flips: 0b10}
		half  = cubes.Turn{Flips: 0b11}
	)
	at := func(x, y, pattern int, turn cubes.Turn) cubes.Child {
		return cubes.Child{Cell: []int{x, y}, Pattern: pattern, Turn: turn}
	}
	pattern := func(name string, children ...cubes.Child) cubes.Pattern {
		return cubes.Pattern{Name: name, Children: children}
	}
	return rules.Local(cubes.Rule{Dimension: 2, K: 2, Patterns: []cubes.Pattern{
		r: pattern("R", at(0, 0, a, half), at(0, 1, c, left), at(1, 1, a, same), at(1, 0, c, right)),
		a: pattern("A", at(0, 0, b, same), at(0, 1, a, left), at(1, 1, c, same), at(1, 0, e, right)),
		b: pattern("B", at(0, 1, a, same), at(0, 0, b, right), at(1, 0, d, same), at(1, 1, f, left)),
		c: pattern("C", at(0, 1, e, same), at(1, 1, a, same), at(1, 0, c, right), at(0, 0, d, half)),
		d: pattern("D", at(0, 0, f, same), at(1, 0, b, same), at(1, 1, d, left), at(0, 1, c, half)),
		e: pattern("E", at(0, 0, b, same), at(0, 1, a, left), at(1, 1, c, same), at(1, 0, d, right)),
		f: pattern("F", at(0, 1, a, same), at(0, 0, b, right), at(1, 0, d, same), at(1, 1, c, left)),
	}}, "betaomega")
}

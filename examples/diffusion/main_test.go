package main

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestMassSpreadsAndIsConservedInAnyNumberOfParts(t *testing.T) {
	for _, p := range problems {
		whole, errWhole := p.solve(t.Context(), 1, 200)
		parted, errParted := p.solve(t.Context(), 5, 200)
		if err := errors.Join(errWhole, errParted); err != nil {
			t.Fatal(err)
		}
		if math.Abs(floats.Sum(whole)-1) > 1e-12 || floats.Min(whole) <= 0 || floats.Max(whole) > 0.5 {
			t.Errorf("%s: the masses sum to %v, and are %v", p.name, floats.Sum(whole), whole)
		}
		if !slices.Equal(whole, parted) {
			t.Errorf("%s: the result depends on the parts", p.name)
		}
	}
}

package builtin

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/registry"
)

// The expected results are those of arXiv:1710.06384 and docs/conditions.md.
func TestKnownResultsAndAudits(t *testing.T) {
	for arg, want := range map[string]string{
		"hilbert":                 "R1 pass, R2 pass, sound, palindrome false, Z2 x Z2",
		"hilbert:d=3":             "R1 pass, R2 pass, sound, palindrome false, A4",
		"hilbert:d=3,model=local": "R1 fail, R2 pass, unsound, palindrome false, trivial",
		"peano":                   "R1 pass, R2 pass, sound, palindrome true, Z2 x Z2",
		"peano:d=3,k=5":           "R1 pass, R2 pass, sound, palindrome true, Z2 x Z2",
		"peano:model=local":       "R1 pass, R2 pass, sound, palindrome true, trivial",
		"morton":                  "R1 pass, R2 pass, sound, palindrome false, trivial",
		"morton:d=3,k=4":          "R1 pass, R2 pass, sound, palindrome false, trivial",
		"morton:k=3":              "R1 pass, R2 pass, sound, palindrome false, trivial",
		"sierpinski":              "R1 pass, R2 pass, sound, palindrome true, trivial",
		"sierpinski:d=5":          "R1 fail, R2 pass, sound, palindrome true, trivial",
		"sierpinski:model=global": "R1 pass, R2 pass, sound, palindrome true, D4",
		"betaomega":               "R1 pass, R2 pass, sound, palindrome false, no group",
		"gosper":                  "R1 pass, R2 fail, sound, palindrome false, no group",
		"gosper:model=semi-local": "R1 fail, R2 fail, unsound, palindrome false, no group",
	} {
		t.Run(arg, func(t *testing.T) {
			t.Parallel()
			name, list, _ := strings.Cut(arg, ":")
			curve := Curves()[slices.IndexFunc(Curves(), func(c registry.Curve) bool { return c.Name == name })]
			arguments, err := curve.Arguments(list)
			if err != nil {
				t.Fatal(err)
			}
			m, err := curve.Model(t.Context(), arguments)
			if err != nil {
				t.Fatal(err)
			}
			r, group := checker.Verify(t.Context(), m), "no group"
			if r.Group != nil {
				group = r.Group.Name
			}
			if got := fmt.Sprintf("R1 %s, R2 %s, %s, palindrome %v, %s", r.R1.Status, r.R2.Status, r.Soundness, r.Palindrome.Holds, group); got != want {
				t.Errorf("got %s, want %s", got, want)
			}

			f, err := curve.Finder(t.Context(), arguments)
			if r.Tables == nil && errors.Is(err, registry.ErrNoFinder) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			if audit, err := checker.Audit(t.Context(), r, f, checker.AuditOptions{}); err != nil {
				t.Fatal(err)
			} else if audit.Fault != nil {
				t.Error(audit.Fault)
			}
		})
	}
}

func TestBatchCallsAreRightInPlace(t *testing.T) {
	const level, count = 9, 3000
	for _, curve := range Curves() {
		arguments, _ := curve.Arguments("")
		f, err := curve.Finder(t.Context(), arguments)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1710, 6384))
		input, facets := make([]uint64, 2*count), make([]uint16, count)
		for i := range input {
			input[i], facets[i/2] = random.Uint64N(1<<level), uint16(random.IntN(3))
		}
		for name, call := range map[string]func(in, out []uint64) error{
			"neighbours":  func(in, out []uint64) error { return f.NeighborsOf(level, in[:count], facets, out[:count]) },
			"coordinates": func(in, out []uint64) error { return f.CoordinatesOf(level, in[:count], out) },
			"positions":   func(in, out []uint64) error { return f.PositionsOf(level, in, out[:count]) },
		} {
			for _, shift := range []int{0, 1, 17} {
				shared := append(slices.Clone(input), make([]uint64, shift)...)
				want := slices.Clone(shared[shift:])
				errApart := call(slices.Clone(input), want)
				errShared := call(shared[:len(input)], shared[shift:])
				if !errors.Is(errApart, finder.ErrNoGrid) && (errApart != nil || errShared != nil || !slices.Equal(shared[shift:], want)) {
					t.Errorf("%s: %s differ in place, shifted by %d (%v, %v)", curve.Name, name, shift, errApart, errShared)
				}
			}
		}
	}
}

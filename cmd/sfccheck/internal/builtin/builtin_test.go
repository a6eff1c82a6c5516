package builtin

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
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

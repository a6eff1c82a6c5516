package main

import (
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/registry"
)

func TestAudit(t *testing.T) {
	m, err := newModel(t.Context(), registry.Arguments{})
	if err != nil {
		t.Fatal(err)
	}
	f, _ := newFinder(t.Context(), registry.Arguments{})
	if audit, err := checker.Audit(t.Context(), checker.Verify(t.Context(), m), f, checker.AuditOptions{}); err != nil {
		t.Fatal(err)
	} else if audit.Fault != nil {
		t.Error(audit.Fault)
	}
}

func TestTheCurveIsALoopOfSingleSteps(t *testing.T) {
	const level, cells = 4, 256
	for position := range uint64(cells) {
		a, _ := decode(level, position)
		b, _ := decode(level, (position+1)%cells)
		if dx, dy := a[0]-b[0], a[1]-b[1]; dx*dx+dy*dy != 1 {
			t.Fatalf("after position %d, the curve jumps from %v to %v", position, a, b)
		}
	}
}

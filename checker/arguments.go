package checker

import (
	"context"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/model"
)

var errNoReport = misuse.Zero("Report", "checker.Verify")

// checkModel returns an error unless a call was given a context and a real model.
func checkModel(ctx context.Context, m *model.Model) error {
	if m == nil || len(m.States()) == 0 {
		return misuse.Zero("Model", "model.Read or model.New")
	}
	return misuse.Context(ctx)
}

// checkReport returns an error unless a call was given a context and a report on a model.
func checkReport(ctx context.Context, r *Report) error {
	if r == nil || r.Tables == nil && r.Stopped == nil && r.conditions.Classes == nil {
		return errNoReport
	}
	return misuse.Context(ctx)
}

func (r *Report) mustExist() {
	if r == nil {
		panic(errNoReport)
	}
}

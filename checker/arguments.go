package checker

import (
	"context"

	"github.com/sfccheck/sfccheck/internal/given"
	"github.com/sfccheck/sfccheck/model"
)

// checkModel returns an error unless a call was given a context and a real model.
func checkModel(ctx context.Context, call string, m *model.Model) error {
	switch {
	case m == nil:
		return given.Nil(call, "the model")
	case len(m.States()) == 0:
		return given.Zero(call, "the model", "model.Read or model.New")
	}
	return given.Context(ctx, call)
}

// checkReport returns an error unless a call was given a context and a report on a model.
func checkReport(ctx context.Context, call string, r *Report) error {
	switch {
	case r == nil:
		return given.Nil(call, "the report")
	case r.Tables == nil && r.Stopped == nil && r.conditions.Classes == nil:
		return given.Zero(call, "the report", "checker.Verify")
	}
	return given.Context(ctx, call)
}

// mustExist panics if a call was given a nil report.
func (r *Report) mustExist(call string) {
	if r == nil {
		panic(given.Nil(call, "the report"))
	}
}

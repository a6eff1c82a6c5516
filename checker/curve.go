// Package curve decides whether a model is a space-filling curve at all: whether
// children fill their parent, and whether the order of the cells joins up.
package checker

import (
	"context"
	"sync"

	"github.com/sfccheck/sfccheck/model"
)

// Properties are the outcomes. One that was not reached is the zero value.
type Properties struct {
	Covers, FaceConnected, Continuous, Closed Condition
}

// checks is what the four decisions read.
type checks struct {
	ctx      context.Context
	model    *model.Model
	geometry *Geometry
	contacts *Contacts
}

// Decide decides all four. A limit that one of them meets leaves only that one
// unknown, so the error is always the cause of ctx.
func DecideCurve(ctx context.Context, g *Geometry, contacts *Contacts) (Properties, error) {
	c := &checks{ctx, g.Model, g, contacts}
	ends := sync.OnceValue(c.findEnds)
	var p Properties
	for _, question := range []struct {
		answer *Condition
		decide func() (Condition, error)
	}{
		{&p.Covers, c.checkCovers},
		{&p.FaceConnected, c.checkFaceConnected},
		{&p.Continuous, func() (Condition, error) { return c.checkContinuous(ends()) }},
		{&p.Closed, func() (Condition, error) { return c.checkClosed(ends()) }},
	} {
		found, err := question.decide()
		if ctx.Err() != nil {
			return p, context.Cause(ctx)
		}
		if err != nil {
			found = Condition{Status: Unknown, Message: err.Error()}
		}
		*question.answer = found
	}
	return p, nil
}

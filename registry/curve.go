// Package registry runs curves as plugins: programs of their own that serve a
// model and a finder over gRPC.
//
// A plugin's main function is one call to [Serve]. A host finds plugins with
// [Discover] and runs one with [Start], which gives it the same [Curve] back. The
// host should trust nothing that it gets: package checker verifies the model and
// audits the finder. The protocol is in curve.proto and docs/protocol.md.
//
// A plugin runs with all the rights of the user who starts it.
package registry

//go:generate go run github.com/bufbuild/buf/cmd/buf@v1.75.0 generate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry/internal/curvepb"
)

// A Curve is a family of models, with a finder for some or all of them.
type Curve struct {
	// Name is how users ask for the curve, and the end of its file's name.
	Name string
	// Version is the plugin's own, in any form, and Summary is one line for listings.
	Version, Summary string
	Parameters       []Parameter

	// Model returns the model for some arguments, or says why they do not go together.
	Model func(context.Context, Arguments) (*model.Model, error)
	// Finder returns the finder for the same model, or [ErrNoFinder]. It may be nil.
	// The context covers this call only, not the life of the finder.
	Finder func(context.Context, Arguments) (finder.Batch, error)
}

// ErrNoFinder says that a curve has no finder for the given arguments.
var ErrNoFinder = errors.New("the curve has no finder for this model")

// CheckName returns an error unless name can be that of a curve or a parameter.
func CheckName(name string) error { return curvefile.CheckName(name) }

// check is run on both sides: for the author's sake, and for the host's.
func (c *Curve) check() error {
	const mostParameters = 64
	if err := CheckName(c.Name); err != nil {
		return err
	}
	if len(c.Parameters) > mostParameters {
		return fmt.Errorf("it has more than %d parameters", mostParameters)
	}
	for i, p := range c.Parameters {
		if err := CheckName(p.Name); err != nil {
			return err
		}
		if slices.ContainsFunc(c.Parameters[:i], func(q Parameter) bool { return fold(q.Name) == fold(p.Name) }) {
			return fmt.Errorf("it has two parameters named %s", p.Name)
		}
		if _, err := p.parse(p.Default); err != nil {
			return fmt.Errorf("a default is out of its own range: %w", err)
		}
	}
	return nil
}

func (c *Curve) description() *curvepb.Description {
	d := &curvepb.Description{Name: c.Name, Version: c.Version, Summary: c.Summary}
	for _, p := range c.Parameters {
		d.Parameters = append(d.Parameters, &curvepb.Parameter{
			Name: p.Name, Summary: p.Summary, Default: p.Default, Choices: p.Choices, Min: int64(p.Min), Max: int64(p.Max),
		})
	}
	return d
}

// nearestInt keeps a plugin's range from wrapping round where an int has 32 bits.
func nearestInt(n int64) int { return int(min(max(n, math.MinInt), math.MaxInt)) }

func describedCurve(d *curvepb.Description) Curve {
	c := Curve{Name: d.GetName(), Version: d.GetVersion(), Summary: d.GetSummary()}
	for _, p := range d.GetParameters() {
		c.Parameters = append(c.Parameters, Parameter{
			Name: p.GetName(), Summary: p.GetSummary(), Default: p.GetDefault(), Choices: p.GetChoices(), Min: nearestInt(p.GetMin()), Max: nearestInt(p.GetMax()),
		})
	}
	return c
}

// Package bench repeats the experiment of arXiv:1710.06384 on this machine: the
// time of a neighbour query by level and by the depth of the tables.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

// An Experiment says what to measure.
type Experiment struct {
	Finder    *finder.Finder
	Dimension int
	// Plugin, if set, is measured too.
	Plugin  finder.Batch
	Levels  []int
	Queries int
}

// A Method is a way to answer a query.
type Method string

// The methods.
const (
	Plain   Method = "plain"   // the thesis's algorithm, a level at a time
	Tables  Method = "tables"  // the tuned finder, with a table of some depth
	Batch   Method = "batch"   // the same at its full depth, on whole slices
	Plugin  Method = "plugin"  // the plugin's finder, which also computes the states
	Encode  Method = "encode"  // coordinates to positions, on whole slices; only on a grid
	Decode  Method = "decode"  // and back
	Schrack Method = "schrack" // on a Morton curve with about as many cells
)

// A Series is one way to measure, on each level.
type Series struct {
	Method Method `json:"method"`
	Depth  int    `json:"depth,omitempty"` // of the Tables
	// Dependent says that each query waits for the answer before it.
	Dependent bool `json:"dependent"`
}

// Name returns the heading of the series.
func (s Series) Name() string {
	if s.Depth > 0 {
		return fmt.Sprint("depth ", s.Depth)
	}
	return string(s.Method)
}

// A Timing is the median time of one query.
type Timing struct {
	Level int `json:"level"`
	Series
	Nanoseconds float64 `json:"ns"`
}

// Runs is the number of runs whose median counts.
const Runs = 7

// DefaultLevels returns up to eight levels, evenly spaced up to the top.
func DefaultLevels(top int) (levels []int) {
	for i := 1; i <= 8; i++ {
		levels = append(levels, (i*top+7)/8)
	}
	return slices.Compact(levels)
}

// Run measures every series on every level, and tells progress of each level.
func (e Experiment) Run(ctx context.Context, progress func(level int)) (timings []Timing, err error) {
	for _, level := range e.Levels {
		progress(level)
		trials, err := e.trials(level)
		if err != nil {
			return nil, err
		}
		for _, t := range trials {
			times := make([]float64, Runs)
			for i := range times {
				start := time.Now()
				if err := cmp.Or(t.run(), context.Cause(ctx)); err != nil {
					return nil, err
				}
				times[i] = float64(time.Since(start).Nanoseconds()) / float64(e.Queries)
			}
			slices.Sort(times)
			timings = append(timings, Timing{level, t.Series, scalar.Round(stat.Quantile(0.5, stat.Empirical, times, nil), 2)})
		}
	}
	return timings, nil
}

type trial struct {
	Series
	run func() error
}

func (e Experiment) trials(level int) (trials []trial, err error) {
	tuned, err := e.Finder.Level(level)
	if err != nil {
		return nil, err
	}
	w := newWorkload(e.Queries, tuned.Last(), e.Finder.Tables().Facets())
	if err := tuned.States(w.positions, w.states); err != nil {
		return nil, err
	}
	both := func(s Series, run func(dependent bool)) {
		for _, s.Dependent = range []bool{false, true} {
			dependent := s.Dependent
			trials = append(trials, trial{s, func() error { run(dependent); return nil }})
		}
	}

	both(Series{Method: Plain}, func(dependent bool) { w.plain(e.Finder, level, dependent) })
	for _, depth := range e.depths() {
		l, err := e.Finder.LevelWithDepth(level, depth)
		if err != nil {
			return nil, err
		}
		both(Series{Method: Tables, Depth: depth}, func(dependent bool) { w.tuned(l, dependent) })
	}
	trials = append(trials, trial{Series{Method: Batch}, func() error { return tuned.Neighbors(w.positions, w.states, w.facets, w.out) }})
	if e.Plugin != nil && level <= e.Plugin.MaxLevel() {
		trials = append(trials, trial{Series{Method: Plugin}, func() error { return e.Plugin.NeighborsOf(level, w.positions, w.facets, w.out) }})
	}

	if cells := make([]uint64, e.Dimension*e.Queries); e.Finder.CoordinatesOf(level, w.positions, cells) == nil {
		trials = append(trials,
			trial{Series{Method: Encode}, func() error { return e.Finder.PositionsOf(level, cells, w.out) }},
			trial{Series{Method: Decode}, func() error { return e.Finder.CoordinatesOf(level, w.positions, cells) }})
	}

	d := min(e.Dimension, morton.MaxDimension)
	mortonLevel := bits.Len64(tuned.Last()) / d
	peer, err := morton.NewLevel(d, 2, mortonLevel)
	onMorton := newWorkload(e.Queries, 1<<(d*mortonLevel)-1, 2*d)
	both(Series{Method: Schrack}, func(dependent bool) { onMorton.schrack(peer, dependent) })
	return trials, err
}

// depths returns the powers of two below the largest depth of the tables, and that.
// A model without a state group has only depth 0.
func (e Experiment) depths() (depths []int) {
	deepest := 0
	for ; ; deepest++ {
		if _, err := e.Finder.LevelWithDepth(0, deepest+1); err != nil {
			break
		}
	}
	for depth := 1; depth < deepest; depth *= 2 {
		depths = append(depths, depth)
	}
	return append(depths, deepest)
}

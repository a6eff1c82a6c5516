package rows

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// Choices are the readings among which the numbers must decide.
type Choices struct {
	Layouts []*dump.Layout
	// Forms and CellBase are set if the user has given them.
	Forms    []KeyForm
	CellBase *uint64
	None     string
	Domain
}

// CellBases returns the numbers from which coordinates may count.
func (c Choices) CellBases() []uint64 {
	if c.Bounds != nil {
		return []uint64{0}
	}
	if c.CellBase != nil {
		return []uint64{*c.CellBase}
	}
	return []uint64{0, 1}
}

// sample yields a few hundred rows, evenly spread.
func (c *check) sample(yield func(int) bool) {
	const size = 256
	for i := 0; i < c.Len(); i += 1 + c.Len()/size {
		if !yield(i) {
			return
		}
	}
}

// A trial is how a reading fares on a sample of the rows.
type trial struct {
	*check
	rows, wrong, invalid int
}

func try(ctx context.Context, f *finder.Finder, r Reading) (t trial, err error) {
	t.check, err = newCheck(ctx, f, r)
	if err != nil {
		return t, err
	}
	for i := range t.sample {
		row, err := t.read(i)
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return t, err
		}
		t.rows++
		if !row.placedRightly() {
			t.wrong++
		}
		if !row.keyValid || !row.cellValid {
			t.invalid++
		}
	}
	return t, nil
}

// beats reports whether a reading explains so much more than a more usual one that this is
// no chance. Wrong code in an unusual form at least has its keys in range under that form.
func (t trial) beats(usual trial) bool {
	return 2*t.wrong < usual.wrong || t.wrong <= usual.wrong && t.invalid == 0 && 2*usual.invalid > usual.rows
}

// choose returns the check under the reading that fits best.
func choose(ctx context.Context, f *finder.Finder, choices Choices, level *int) (*check, error) {
	var best, usual *trial
	var firstErr error
	for _, layout := range choices.Layouts {
		reading := Reading{Layout: layout, None: choices.None, Domain: choices.Domain}
		if level != nil {
			reading.Level = *level
		}
		for _, reading := range keyReadings(f, reading, choices.Forms) {
			reading.LevelInKeys = level == nil && !layout.HasLevels()
			if reading.LevelInKeys && (reading.Form.Kind != S2 || f.Roots() == 1 || choices.Forms == nil && !layout.HasTokens() && !layout.HasS2IDs()) {
				firstErr = cmp.Or(firstErr, noLevel(f))
				continue
			}
			for _, reading.CellBase = range choices.CellBases() {
				t, err := try(ctx, f, reading)
				if errors.Is(err, finder.ErrRoots) && usual == nil { // the fault is not the reading's
					return nil, err
				}
				if err != nil && usual == nil {
					firstErr = cmp.Or(firstErr, err)
				}
				if err != nil {
					continue
				}
				usual = cmp.Or(usual, &t)
				if best == nil || best.wrong > 0 && t.beats(*best) {
					best = &t
				}
			}
			if best != nil && best.wrong == 0 {
				return best.check, best.confirm(usual, choices)
			}
		}
	}
	if best == nil {
		return nil, cmp.Or(context.Cause(ctx), firstErr)
	}
	// A field that the usual reading cannot take is not explained by one that fits badly.
	if _, unreadable := errors.AsType[*dump.FieldError](firstErr); unreadable && best.invalid > 0 {
		return nil, firstErr
	}
	return best.check, best.confirm(usual, choices)
}

func noLevel(f *finder.Finder) error {
	const facesOfACube = 6
	if f.Roots() == facesOfACube {
		return fmt.Errorf("%w; S2's ids hold their own, so for those give --keys s2", ErrNoLevel)
	}
	return ErrNoLevel
}

// AreTokens reports whether the user has said that keys are S2's tokens.
func (c Choices) AreTokens() bool { return len(c.Forms) > 0 && c.Forms[0].Radix == Token }

// ErrNoLevel is the error for rows that have no level, where none is given.
var ErrNoLevel = errors.New("--level is missing, and the rows have no column level or zoom")

// keyReadings returns r with each way in which its keys may be written, the usual one first.
func keyReadings(f *finder.Finder, r Reading, given []KeyForm) (all []Reading) {
	for _, r.Form = range keyForms(f, r, given) {
		r.WithinRoot = false
		all = append(all, r)
		if r.HasRoots() && r.HasKeys() && r.Form.Kind != S2 {
			r.WithinRoot = true
			all = append(all, r)
		}
	}
	return all
}

// keyForms returns the forms that the keys may have, the usual one first.
func keyForms(f *finder.Finder, r Reading, given []KeyForm) []KeyForm {
	if !r.HasKeys() {
		return []KeyForm{{Radix: Number}}
	}
	first, _ := r.Key(0).Number() // if it is none, the forms that need it will fail
	last, _ := r.Key(r.Len() - 1).Number()
	forms := slices.Clone(given)
	if given == nil && f.Roots() > 1 && r.HasTokens() {
		return []KeyForm{Tokens}
	}
	if given == nil && r.Shape != nil {
		return []KeyForm{{Radix: Number}, FromOne}
	}
	if given == nil {
		forms = []KeyForm{{Radix: Number}, FromOne}
		for _, radix := range Radices {
			forms = append(forms, KeyForm{Radix: radix}, KeyForm{Radix: radix, Kind: Tiles}, KeyForm{Radix: radix, Kind: Marker})
		}
		forms = append(forms, KeyForm{Radix: Number, Kind: S2})
		if f.Roots() > 1 {
			forms = append(forms, Tokens)
		}
		// The depth is one of the first few at which the keys are in range.
		t := f.Tables()
		shallowest := int(float64(max(first.BitLen(), last.BitLen())) / math.Log2(float64(t.Branching())))
		for _, depth := range []int{shallowest, shallowest + 1, shallowest + 2, shallowest + 3, f.MaxLevel()} {
			if depth > r.Level && tables.GridOf(t) != nil {
				forms = append(forms, atDepth(Number, depth)...)
			}
		}
	}
	for i, form := range forms {
		if f.Roots() == 1 {
			forms[i] = form.OnFaceOf(r.Key(0))
		}
		if (form.Kind == Corner || form.Kind == Centre) && (tables.GridOf(f.Tables()) == nil || r.Shape != nil) {
			forms[i].Kind = Zeros
		}
	}
	return forms
}

// confirm refuses an unusual reading that the rows do not prove.
func (t trial) confirm(usual *trial, choices Choices) error {
	if t.check == usual.check || t.isWholeLevel() {
		return nil
	}
	const many = 8 // fewer rows may fit by chance
	at := t.Place(t.Line(0))
	keysFromOne := choices.Forms == nil && t.Form.Option() == FromOne.Option()
	cellsFromOne := choices.CellBase == nil && t.CellBase == 1
	switch {
	case t.Len() < many && t.Layout != usual.Layout:
		return fmt.Errorf("%s: the rows fit if %s, but are too few to rule out a fault; if so, give --columns %s", at, t.Layout.About, t.Option)
	case t.Len() < many && t.Form.Option() != usual.Form.Option() && !keysFromOne:
		return fmt.Errorf("%s: the rows fit if %s, but are too few to rule out a fault; say which with --keys %s or --keys plain",
			at, strings.Join(t.Form.About(), " and "), t.Form.Option())
	case !keysFromOne && !cellsFromOne || t.reachesTheEnd():
		return nil
	}
	// However many rows fit, an error by one would give the same.
	what, options := "they", "--base 1"
	switch {
	case !keysFromOne:
		what, options = "their coordinates", "--base 1 --keys "+t.Form.Option()
	case t.CellBase == 0 && t.Dimension > 0:
		what, options = "their keys", "--base 0 --keys "+t.Form.Option()
	}
	return fmt.Errorf("%s: the rows fit if %s count from 1, but no row rules out an error by one; give %s if they do, and --base 0 if not", at, what, options)
}

func (t trial) isWholeLevel() bool {
	return t.wrong == 0 && t.Len() > 1 && t.row.cells.Equal(number.Of(uint64(t.Len())))
}

// reachesTheEnd reports whether a right row that counts from 1 has a number that a count from 0 lacks.
func (t trial) reachesTheEnd() bool {
	one := number.Of(1)
	return t.Len() > 1 && !t.all(func(r *row) bool {
		lastKey := t.Form.Option() == FromOne.Option() && r.position.Add(one).Equal(r.cells)
		lastCell := t.CellBase == 1 && slices.ContainsFunc(r.cell, func(x number.Int) bool { return x.Add(one).Equal(r.side) })
		return !r.placedRightly() || !lastKey && !lastCell
	})
}

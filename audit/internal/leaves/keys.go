package leaves

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
)

var quadkeyName = text.Pattern(`quad[ _-]?keys?$`)

// byKeys reads the keys in the form that the user gives, else in the one that their
// column's name says, else as plain numbers.
func (r reader) byKeys() ([]mesh.Leaf, error) {
	if r.Form != nil {
		return r.inForm(*r.Form)
	}
	name := r.KeyName()
	switch {
	case quadkeyName().MatchString(name):
		return r.inDefaultForm(rows.KeyForm{Radix: rows.Digits})
	case name == "geohash":
		return r.inDefaultForm(rows.KeyForm{Radix: rows.Geohash})
	}

	plain := rows.KeyForm{Radix: rows.Number}
	if r.Base == 1 {
		plain = rows.FromOne
	}
	leaves, err := r.inDefaultForm(plain)
	for _, form := range r.suggestedForms() {
		others, errOther := r.inForm(form)
		if errOther == nil && !slices.Equal(leaves, others) {
			return nil, fmt.Errorf("%s: it may be that %s; say which with --keys %s or --keys %s",
				r.Place(r.Line(0)), strings.Join(form.About(), " and "), form.Option(), plain.Option())
		}
	}
	return leaves, err
}

// suggestedForms returns those that the name or the look of the keys speaks for.
func (r reader) suggestedForms() (forms []rows.KeyForm) {
	if name := r.KeyName(); name == "tile_id" || name == "tileid" {
		forms = append(forms, rows.KeyForm{Radix: rows.Number, Kind: rows.Tiles})
	}
	for _, radix := range []rows.Radix{rows.Digits, rows.Binary} {
		if r.arePadded(len(radix.Symbols(r.Branching))) {
			forms = append(forms, rows.KeyForm{Radix: radix})
		}
	}
	return forms
}

// arePadded reports whether each key has as many digits as its level needs in some base, and
// one starts with a needless 0.
func (r reader) arePadded(base int) bool {
	digitsPerLevel := 0
	for cells := 1; cells < r.Branching && base > 1; cells *= base {
		digitsPerLevel++
	}
	hasZero := false
	for row := range r.Len() {
		key := r.Key(row).Text
		if level, err := r.levelOf(row); err != nil || len(key) != level*digitsPerLevel {
			return false
		}
		hasZero = hasZero || len(key) > 1 && key[0] == '0'
	}
	return hasZero
}

// inDefaultForm is like inForm, for a form that the user has not chosen.
func (r reader) inDefaultForm(form rows.KeyForm) ([]mesh.Leaf, error) {
	leaves, err := r.inForm(form)
	if _, ofKey := errors.AsType[keyError](err); ofKey {
		return nil, fmt.Errorf("%w; if the keys have another form than %s, give it with --keys, or --base 1 if they count from 1", err, form.Option())
	}
	return leaves, err
}

// A keyError is for a key that another form might explain.
type keyError struct{ error }

func (e keyError) Unwrap() error { return e.error }

// A keyedLevel is how one level writes its keys.
type keyedLevel struct {
	rows.Keys
	cells, rootCells number.Int
}

func (r reader) inForm(form rows.KeyForm) ([]mesh.Leaf, error) {
	var seen countings
	if r.Roots == 1 {
		form = form.OnFaceOf(r.Key(0))
	}
	levels := map[int]*keyedLevel{}
	return r.readAll(func(row, level int) (uint64, error) {
		if levels[level] == nil {
			keys, err := form.On(r.Branching, level)
			if err != nil {
				return 0, fmt.Errorf("%s: %w", r.Place(r.Line(row)), err)
			}
			rootCells := number.Power(r.Branching, level)
			levels[level] = &keyedLevel{keys, rootCells.Mul(number.Of(uint64(r.Roots))), rootCells}
		}
		l, field := levels[level], r.Key(row)
		if level == 0 && len(field.Text) == 0 && form.Radix != rows.Number { // the root has no digits
			return r.inRoot(row, number.Int{}, l.rootCells, &seen)
		}
		key, err := l.Read(field)
		if err != nil && form.Radix != rows.Number {
			return 0, keyError{err}
		} else if err != nil {
			return 0, err
		}
		position := l.Position(key)
		if !position.Below(l.cells) {
			return 0, keyError{fmt.Errorf("%s: position %v is %w: level %d has positions 0 to %v",
				r.Place(r.Line(row)), position, finder.ErrRange, level, l.cells.Sub(number.Of(1)))}
		}
		if form.Kind == rows.S2 && !key.Equal(l.Key(position)) {
			return 0, field.Blame(fmt.Errorf("is no S2 cell of level %d", level))
		}
		return r.inRoot(row, position, l.rootCells, &seen)
	})
}

// countings says from where the keys so far have counted.
type countings struct{ withinRoot, alongCurve bool }

// inRoot returns the position of a row that may give its root. Its key then counts within that root,
// or else lies in it. No key can be read in both ways with different results.
func (r reader) inRoot(row int, position, rootCells number.Int, seen *countings) (uint64, error) {
	p, _ := position.Uint64() // as the level is not too deep
	if !r.HasRoots() {
		return p, nil
	}
	root, err := rows.RootOf(r.Layout, row, r.Roots)
	if err != nil {
		return 0, err
	}
	size, _ := rootCells.Uint64()
	if p >= size && p/size != uint64(root) {
		return 0, r.Key(row).Blame(fmt.Errorf("lies in root %d, and not in the row's root %d", p/size, root))
	}
	if root > 0 {
		seen.withinRoot = seen.withinRoot || p < size
		seen.alongCurve = seen.alongCurve || p >= size
	}
	if seen.withinRoot && seen.alongCurve {
		return 0, r.Key(row).Blame(errors.New("does not count as the keys above do: some count within their root, and some along the whole curve"))
	}
	return uint64(root)*size + p%size, nil
}

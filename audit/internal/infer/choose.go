package infer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

const mostDimensions = 12

// chooseLevel returns the first reading under which the rows are a bijection, or else the
// one that comes nearest to it.
func chooseLevel(ctx context.Context, choices rows.Choices) (*level, error) {
	var best *level
	var firstErr error
	for _, layout := range choices.Layouts {
		l, err := readLevel(ctx, layout, choices)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case err != nil:
			firstErr = cmp.Or(firstErr, err)
		case l.isBijection():
			return l, nil
		case best == nil || l.fit() > best.fit():
			best = l
		}
	}
	if best == nil || firstErr != nil && best.fit() < 1.5 {
		return nil, firstErr
	}
	return best, nil
}

// fit adds the share of the rows with a good index to that of those with a good cell.
func (l *level) fit() float64 {
	if l.fillsItsBox() {
		return 1 + float64(l.rightIndices)/float64(len(l.taken))
	}
	return float64(l.rightIndices+l.rightCells) / float64(max(l.cells, len(l.taken)))
}

// fillsItsBox reports whether each cell of some box has one row.
func (l *level) fillsItsBox() bool {
	cells := uint64(1)
	for _, side := range l.sides {
		cells = min(cells*side, dump.MaxFields)
	}
	return cells == uint64(len(l.taken)) && l.countCells(len(l.taken), func(axis int) int { return int(l.sides[axis]) }) == len(l.taken)
}

func (l *level) countCells(cells int, side func(axis int) int) int {
	return countDifferent(len(l.taken), cells, func(entry int) int { return cellNumber(l.cell(entry), side) })
}

// countDifferent counts the different values, from 0 up to a limit, of some entries.
func countDifferent(entries, limit int, value func(entry int) int) (count int) {
	seen := make([]bool, limit)
	for entry := range entries {
		if v := value(entry); v >= 0 && v < limit && !seen[v] {
			seen[v] = true
			count++
		}
	}
	return count
}

func readLevel(ctx context.Context, layout *dump.Layout, choices rows.Choices) (*level, error) {
	if layout.Dimension < 1 || layout.Dimension > mostDimensions {
		return nil, fmt.Errorf("%s has %s, and a grid has from 1 to %d", text.Safe(layout.File), text.Count(layout.Dimension, "coordinate"), mostDimensions)
	}
	l := &level{Reading: rows.Reading{Layout: layout, None: choices.None}}
	if err := l.takeDeepestRows(); err != nil {
		return nil, err
	}
	l.side = max(2, int(math.Round(math.Pow(float64(len(l.taken)), 1/float64(l.Dimension)))))
	l.cells = 1
	for range l.Dimension {
		l.cells *= l.side
	}
	if err := l.readCells(ctx, choices.CellBase); err != nil {
		return nil, err
	}
	return l, l.readKeys(ctx, choices.Forms)
}

func (l *level) takeDeepestRows() error {
	deepest := 0
	for row := range l.Len() {
		n, err := l.LevelOf(row)
		if err != nil {
			return err
		}
		if n > deepest {
			deepest, l.taken = n, l.taken[:0]
		}
		if n == deepest {
			l.taken = append(l.taken, int32(row))
		}
	}
	return nil
}

// readCells takes coordinates to count from 0, unless all axes count from 1, or run
// through the cube in the same larger steps.
func (l *level) readCells(ctx context.Context, base *uint64) error {
	written := make([]uint64, 0, len(l.taken)*l.Dimension)
	least, most := uint64(math.MaxUint64), uint64(0)
	for _, row := range l.taken {
		for axis := range l.Dimension {
			n, err := l.Coordinate(int(row), axis).Number()
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			x, fits := n.Uint64()
			if fits {
				least, most = min(least, x), max(most, x)
			} else {
				x = math.MaxUint64
			}
			written = append(written, x)
		}
	}
	l.CellStride = 1
	stride := (most - least) / uint64(l.side-1)
	switch {
	case base != nil:
		l.CellBase = *base
	case stride > 1 && least < stride && !slices.ContainsFunc(written, func(x uint64) bool { return (x-least)%stride != 0 }):
		l.CellBase, l.CellStride = least, stride
	case least == 1:
		l.CellBase = 1
	}
	l.coordinates = make([]uint32, len(written))
	l.sides = make([]uint64, l.Dimension)
	for i, x := range written {
		l.coordinates[i] = uint32(min((x-l.CellBase)/l.CellStride, outside))
		l.sides[i%l.Dimension] = max(l.sides[i%l.Dimension], uint64(l.coordinates[i])+1)
	}
	l.rightCells = l.countCells(l.cells, l.cubeSide)
	return nil
}

// readKeys finds the form under which most keys are different indices of the cube.
func (l *level) readKeys(ctx context.Context, given []rows.KeyForm) error {
	radices := rows.Radices
	if given != nil {
		radices = []rows.Radix{given[0].Radix}
	}
	var firstErr error
	keys := make([]number.Int, len(l.taken))
	for _, radix := range radices {
		branching := l.largestDigit(radix) + 1
		err := l.parseKeys(ctx, rows.KeyForm{Radix: radix}, branching, keys)
		firstErr = cmp.Or(firstErr, err)
		if err != nil {
			continue
		}
		for _, form := range l.keyForms(radix, keys, given) {
			l.tryKeys(form, branching, keys)
			if l.rightIndices == len(l.taken) {
				return nil
			}
		}
	}
	if l.indices == nil || firstErr != nil && 2*l.rightIndices < len(l.taken) && !l.fillsItsBox() {
		return firstErr
	}
	return nil
}

// largestDigit tells how many children a cell has, if keys have a digit for each level.
func (l *level) largestDigit(radix rows.Radix) int {
	largest := byte('1')
	for entry := 0; entry < len(l.taken) && radix == rows.Digits && l.HasKeys(); entry++ {
		for _, c := range l.Key(int(l.taken[entry])).Text {
			largest = max(largest, byte(unicode.ToLower(rune(c))))
		}
	}
	return max(1, strings.IndexByte(number.Numerals, largest))
}

func (l *level) parseKeys(ctx context.Context, form rows.KeyForm, branching int, keys []number.Int) error {
	reader, err := form.On(branching, 0)
	for entry := 0; entry < len(keys) && err == nil; entry++ {
		keys[entry], err = l.KeyOf(int(l.taken[entry]), reader)
		err = cmp.Or(err, ctx.Err())
	}
	return err
}

// keyForms returns the forms that some keys suggest. Without a model, only their order can
// be checked, so every offset and spacing will do.
func (l *level) keyForms(radix rows.Radix, keys []number.Int, given []rows.KeyForm) []rows.KeyForm {
	if given != nil && (given[0].Kind == rows.Plain || given[0].Kind == rows.Offset) {
		return given
	}
	least := slices.MinFunc(keys, number.Int.Cmp)
	most := slices.MaxFunc(keys, number.Int.Cmp)
	forms := []rows.KeyForm{{Radix: radix}, {Radix: radix, Kind: rows.Offset, Offset: least}}
	gap, _ := most.Sub(least).DivMod(number.Of(uint64(l.cells - 1)))
	for _, base := range []int{2, leastFactor(l.side)} {
		stride := number.Of(uint64(base))
		for ; stride.Cmp(gap.Add(gap)) <= 0; stride = stride.Mul(number.Of(uint64(base))) {
			if _, below := least.DivMod(stride); stride.Add(stride).Cmp(gap) >= 0 {
				forms = append(forms, rows.KeyForm{Radix: radix, Kind: rows.Spaced, Offset: least.Sub(below), Stride: stride})
			}
		}
	}
	return forms
}

func leastFactor(n int) int {
	factor := 2
	for n%factor != 0 {
		factor++
	}
	return factor
}

// tryKeys takes a form if it is better than the best so far. One that drops digits must
// fit every row, since any keys at all come near to filling the cube when so divided.
func (l *level) tryKeys(form rows.KeyForm, branching int, keys []number.Int) {
	reader, _ := form.On(branching, 0) // parseKeys has had the same radix
	indices := make([]uint32, len(keys))
	for entry, key := range keys {
		indices[entry] = outside
		if index, fits := reader.Position(key).Uint64(); fits && index < uint64(l.cells) {
			indices[entry] = uint32(index)
		}
	}
	count := countDifferent(len(indices), l.cells, func(entry int) int { return int(int32(indices[entry])) })
	if l.indices == nil || count > l.rightIndices && (form.Kind != rows.Spaced || count == l.cells) {
		l.Form, l.indices, l.rightIndices = form, indices, count
	}
}

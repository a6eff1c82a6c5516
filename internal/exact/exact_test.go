package exact

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/seeded"
)

// edgy draws integers around the sizes at which the representation changes.
func edgy(t *rapid.T) int64 {
	base := rapid.SampledFrom([]int64{0, 0, 46341, math.MaxInt32, math.MinInt32, math.MaxInt64 - 3, math.MinInt64 + 3})
	return base.Draw(t, "base") + rapid.Int64Range(-3, 3).Draw(t, "offset")
}

func fraction(t *rapid.T) (Number, *big.Rat) {
	num, den := edgy(t), edgy(t)
	if den == 0 {
		den = 1
	}
	return Frac(num, den), big.NewRat(num, den)
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	seeded.Check(t, 5000, func(t *rapid.T) {
		x, bigX := fraction(t)
		y, bigY := fraction(t)
		same := func(op string, got Number, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(FromRat(want)) || got.Sign() != want.Sign() {
				t.Fatalf("%v %s %v = %v, want %v", x, op, y, got, want)
			}
		}
		same("+", x.Add(y), new(big.Rat).Add(bigX, bigY))
		same("-", x.Sub(y), new(big.Rat).Sub(bigX, bigY))
		same("*", x.Mul(y), new(big.Rat).Mul(bigX, bigY))
		if !y.IsZero() {
			same("/", x.Div(y), new(big.Rat).Quo(bigX, bigY))
		}
		order := bigX.Cmp(bigY)
		if x.Cmp(y) != order || x.Equal(y) != (order == 0) || (Key(Vector{x}) == Key(Vector{y})) != (order == 0) {
			t.Fatalf("%v and %v compare wrongly", x, y)
		}
	})
}

func matrix(t *rapid.T, rows, columns int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = Ints(rapid.SliceOfN(rapid.IntRange(-2, 2), columns, columns).Draw(t, "row")...)
	}
	return m
}

func TestInverseAndKernel(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		d := rapid.IntRange(1, 4).Draw(t, "dimension")
		a := Affine{matrix(t, 1, d)[0], matrix(t, d, d)}
		kernel := Kernel(a.Axes)
		for _, v := range kernel {
			if pulled, _ := a.PullBack(v); !Equal(pulled, make(Vector, d)) {
				t.Fatalf("%v is not in the kernel of %v", v, a.Axes)
			}
		}
		inverse, ok := a.Inverse()
		if ok != (len(kernel) == 0) {
			t.Fatalf("%v: invertible is %v, with a kernel of dimension %d", a.Axes, ok, len(kernel))
		}
		if points := matrix(t, 3, d); ok && !EqualRows(inverse.After(a).ApplyAll(points), points) {
			t.Fatalf("%v does not undo %v", inverse, a)
		}
	})
}

func TestFrameRestoresThePoints(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		points := matrix(t, rapid.IntRange(1, 6).Draw(t, "points"), rapid.IntRange(1, 4).Draw(t, "dimension"))
		form := FormOf(points)
		frame := form.Frame(points)
		if _, ok := frame.Inverse(); !ok || !EqualRows(frame.ApplyAll(form.Points), points) {
			t.Fatalf("frame %v does not take %v to %v", frame, form.Points, points)
		}
	})
}

func TestFindFormHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if form, err := FindForm(ctx, Matrix{Ints(0, 0), Ints(2, 1), Ints(1, 3)}); !errors.Is(err, context.Canceled) || form.Dimension() > 0 {
		t.Errorf("got %v, %v", form, err)
	}
}

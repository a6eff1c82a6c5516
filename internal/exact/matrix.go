package exact

import (
	"context"
	"slices"
	"strings"
)

// A Vector is a point, a direction or a row of a matrix.
type Vector = []Number

// A Matrix is a list of rows of one length. A list of points is a Matrix too.
type Matrix = []Vector

// Ints returns the vector with the given integer entries.
func Ints(entries ...int) Vector {
	v := make(Vector, len(entries))
	for i, n := range entries {
		v[i] = Int(int64(n))
	}
	return v
}

// Format writes v as "(1/2, 0)".
func Format(v Vector) string {
	entries := make([]string, len(v))
	for i, x := range v {
		entries[i] = x.String()
	}
	return "(" + strings.Join(entries, ", ") + ")"
}

// Equal reports whether u and v have the same entries.
func Equal(u, v Vector) bool { return slices.EqualFunc(u, v, Number.Equal) }

// EqualRows reports whether a and b have the same rows.
func EqualRows(a, b Matrix) bool { return slices.EqualFunc(a, b, Equal) }

// Dot returns the inner product of u and v.
func Dot(u, v Vector) Number {
	var sum Number
	for i, x := range u {
		if !x.IsZero() && !v[i].IsZero() {
			sum = sum.Add(x.Mul(v[i]))
		}
	}
	return sum
}

// AddScaled adds factor * v to dst in place.
func AddScaled(dst Vector, factor Number, v Vector) {
	if factor.IsZero() {
		return
	}
	for i, x := range v {
		if !x.IsZero() {
			dst[i] = dst[i].Add(factor.Mul(x))
		}
	}
}

// Scaled returns factor * v.
func Scaled(factor Number, v Vector) Vector {
	scaled := make(Vector, len(v))
	AddScaled(scaled, factor, v)
	return scaled
}

// Sub returns u - v.
func Sub(u, v Vector) Vector {
	difference := slices.Clone(u)
	AddScaled(difference, One.Neg(), v)
	return difference
}

// Mean returns the average of at least one point.
func Mean(points Matrix) Vector {
	sum := make(Vector, len(points[0]))
	for _, p := range points {
		AddScaled(sum, One, p)
	}
	return Scaled(Frac(1, int64(len(points))), sum)
}

// Zeros returns a matrix of zeros.
func Zeros(rows, columns int) Matrix {
	entries := make(Vector, rows*columns)
	m := make(Matrix, rows)
	for i := range m {
		m[i] = entries[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// Clone returns a copy of m that shares no row with it.
func Clone(m Matrix) Matrix {
	clone := slices.Clone(m)
	for i, row := range m {
		clone[i] = slices.Clone(row)
	}
	return clone
}

// Pick returns the rows of m at the given indices.
func Pick[Rows ~[]Row, Row any](m Rows, indices []int) Rows {
	picked := make(Rows, len(indices))
	for i, index := range indices {
		picked[i] = m[index]
	}
	return picked
}

// Transpose returns the transpose of a matrix with at least one row.
func Transpose(m Matrix) Matrix {
	t := Zeros(len(m[0]), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

// Product returns a * b, where b has at least one row.
func Product(a, b Matrix) Matrix {
	product := Zeros(len(a), len(b[0]))
	for i, row := range a {
		for k, x := range row {
			AddScaled(product[i], x, b[k])
		}
	}
	return product
}

// TransposedProduct returns the product of the transpose of a with b.
func TransposedProduct(a, b Matrix) Matrix {
	product := Zeros(len(a[0]), len(b[0]))
	for k, row := range a {
		for i, x := range row {
			if !x.IsZero() {
				AddScaled(product[i], x, b[k])
			}
		}
	}
	return product
}

// Reduce brings m to reduced row echelon form in place and returns the pivot
// column of each non-zero row. Their count is the rank of m.
func Reduce(m Matrix) []int { return reduce(context.Background(), m) }

// reduce stops early if ctx ends.
func reduce(ctx context.Context, m Matrix) (pivots []int) {
	for column := 0; len(pivots) < len(m) && column < len(m[0]) && ctx.Err() == nil; column++ {
		top := len(pivots)
		found := slices.IndexFunc(m[top:], func(row Vector) bool { return !row[column].IsZero() })
		if found < 0 {
			continue
		}
		m[top], m[top+found] = m[top+found], m[top]
		pivot(ctx, m, top, column)
		pivots = append(pivots, column)
	}
	return pivots
}

// Pivot makes the non-zero entry m[row][column] 1, and the rest of its column
// 0, by row operations.
func Pivot(m Matrix, row, column int) { pivot(context.Background(), m, row, column) }

func pivot(ctx context.Context, m Matrix, row, column int) {
	if entry := m[row][column]; !entry.Equal(One) {
		for i, x := range m[row] {
			if !x.IsZero() {
				m[row][i] = x.Div(entry)
			}
		}
	}
	for i := range m {
		if i != row && !m[i][column].IsZero() && ctx.Err() == nil {
			AddScaled(m[i], m[i][column].Neg(), m[row])
		}
	}
}

// Rank returns the rank of m.
func Rank(m Matrix) int { return len(Reduce(Clone(m))) }

// Determinant returns the determinant of a square matrix.
func Determinant(m Matrix) Number {
	m, product := Clone(m), One
	for column := range m {
		found := slices.IndexFunc(m[column:], func(row Vector) bool { return !row[column].IsZero() })
		if found < 0 {
			return Number{}
		} else if found > 0 {
			m[column], m[column+found], product = m[column+found], m[column], product.Neg()
		}
		product = product.Mul(m[column][column])
		Pivot(m[column:], 0, column)
	}
	return product
}

// Inverse returns the inverse of a square matrix, if it has one.
func Inverse(m Matrix) (Matrix, bool) {
	n := len(m)
	both := Zeros(n, 2*n)
	for i, row := range m {
		copy(both[i], row)
		both[i][n+i] = One
	}
	if pivots := Reduce(both); n > 0 && pivots[n-1] >= n {
		return nil, false
	}
	for i := range both {
		both[i] = both[i][n:]
	}
	return both, true
}

// Kernel returns a basis of the vectors orthogonal to every row of m, which
// has at least one.
func Kernel(m Matrix) Matrix {
	m = Clone(m)
	pivots := Reduce(m)
	var basis Matrix
	for free := range m[0] {
		if slices.Contains(pivots, free) {
			continue
		}
		v := make(Vector, len(m[0]))
		v[free] = One
		for row, pivot := range pivots {
			v[pivot] = m[row][free].Neg()
		}
		basis = append(basis, v)
	}
	return basis
}

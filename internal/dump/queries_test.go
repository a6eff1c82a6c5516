package dump_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// queries writes each query of a dump as "number:(low)(high) ".
func queries(t *testing.T, content string, dimension int, names []string) (string, error) {
	var all strings.Builder
	err := dump.Queries(t.Context(), strings.NewReader(content), "f", dimension, dump.Options{Names: names}, func(q dump.Query) (err error) {
		fmt.Fprint(&all, q.Number, ":")
		for row := range q.Len() {
			cell := make([]number.Int, dimension)
			for axis := range cell {
				cell[axis], err = q.Coordinate(row, axis).Number()
				if err != nil {
					return err
				}
			}
			all.WriteString(number.Tuple(cell))
		}
		all.WriteString(" ")
		return nil
	})
	return all.String(), err
}

func TestQueries(t *testing.T) {
	for content, want := range map[string]string{
		"":                                   "",
		"# nothing\nx,y\n":                   "",
		" 0 1":                               "1:(0, 1) ",
		"id,y,x\np,2,1\nq,4,3":               "2:(1, 2) 3:(3, 4) ",
		"id,x,y\n(a),1,2\nb,3,4":             "2:(1, 2) 3:(3, 4) ",
		"y,x\n2,1..4,3\n6 5":                 "2:(1, 2)(3, 4) 3:(5, 6) ",
		"# y x\n2.0e+00 1.0e+00":             "2:(1, 2) ",
		"# first x\n1 2":                     "2:(1, 2) ",
		"lon;lat\n1,0;2,0":                   "2:(1, 2) ",
		"1.0,2.0..3.0,4.0":                   "1:(1, 2)(3, 4) ",
		"[[1, 2], [3, 4]]":                   "1:(1, 2) 2:(3, 4) ",
		"(1,2) (3,4) (5,6)":                  "1:(1, 2) 2:(3, 4) 3:(5, 6) ",
		"[\n[1, 2],\n[3, 4]\n]":              "2:(1, 2) 3:(3, 4) ",
		`{"y": [2, 4], "x": [1, 3]}`:         "1:(1, 2) 2:(3, 4) ",
		"{x: 1, y: 2}\n\n{y: 4, a: 0, x: 3}": "1:(1, 2) 3:(3, 4) ",
	} {
		if got, err := queries(t, content, 2, nil); err != nil || got != want {
			t.Errorf("%q gives %q (%v), want %q", content, got, err, want)
		}
	}
}

func TestNoQueryIsMisreadOrPassedOver(t *testing.T) {
	for content, want := range map[string]string{
		"7,,2":                            "f:1: column 2 of .* is empty",
		"7; ;2":                           "f:1: column 2 of .* is empty",
		"1,2\n7,,2":                       "f:2: this row has 3 columns",
		"1 2\n(7,,2)":                     "f:2: this row has 3 columns",
		"1\t2\n7\t\t2":                    "f:2: this row has 3 columns",
		"x,y\n7,,2":                       "f:2: column 2 of .* is empty",
		"1,2\n0,0..7,,2":                  "f:2: this row has 3 columns",
		"id,x,y\n0,1,2\n1,,2":             "f:3: column 2 is empty",
		"id,x,y\n0,1,2\n1,2":              "f:3: column 3 is empty",
		"id,x,y\n1,2":                     "f:2: ",
		"3,x\n1,2":                        "f:1: .* neither a row",
		"NaN 3\n1 2":                      "f:1: .* neither a row",
		"inf 3\n1 2":                      "f:1: .* neither a row",
		"id,x,y\na,1,":                    "f:2: column 3 is empty",
		"x y\n1 2 3":                      "f:2: this row does not fit the header",
		"3,\n1,2":                         "f:1: .* neither a row",
		"1,2,3":                           "f:1: the rows have 3 coordinates, but the model has dimension 2; name the columns x,y ",
		"key,x\n1,2":                      "f:2: the rows have 1 coordinate",
		"1,2\ny,x\n3,4":                   "f:2: .* is no number",
		"words":                           "f: there are no rows .* such as x,y$",
		"1.2346e9,0":                      "f:1: .* has been rounded",
		`{"x": [1, 3], "y": [2]}`:         `f: the column "y" has 1 row`,
		`{"x": {"0": 1}, "y": {"1": 2}}`:  "f:1: the row label",
		"[[1.0, 2.0], [3.0, 4.0]]\n5,6\n": "f:2: .* outside the list",
	} {
		if got, err := queries(t, content, 2, nil); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%q gives %q (%v), want %q", content, got, err, want)
		}
	}
}

func TestEachTypedLineMayHaveItsOwnPunctuation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 3000 {
		dimension := 1 + random.IntN(4)
		write := func(words []string) string {
			return fmt.Sprintf(oneOf("%s", "%s", " %s ", "(%s)", "[%s],", "[[%s]]", `"%s"`, "%s;"), strings.Join(words, oneOf(",", ", ", " ", ";", "\t", `","`)))
		}
		var content, want string
		cell := func() {
			words := make([]string, dimension)
			for axis := range words {
				words[axis] = oneOf("0", "1", "2", "100", "18446744073709551615")
			}
			content += write(words)
			want += "(" + strings.Join(words, ", ") + ")"
		}
		for line := range 1 + random.IntN(5) {
			kind := random.IntN(8)
			switch kind {
			case 0:
				content += oneOf("", "[", "]", "# a key", "# x y z w v", "# 1,2", "# ...", "# level 3")
			case 1:
				content += write(text.AxisNames(dimension))
			default:
				want += fmt.Sprint(line+1, ":")
				cell()
				if kind == 2 {
					content += oneOf("..", " .. ")
					cell()
				}
				want += " "
			}
			content += "\n"
		}
		if got, err := queries(t, content, dimension, nil); err != nil || got != want {
			t.Fatalf("%q gives %q (%v), want %q", content, got, err, want)
		}
	}
}

// endless repeats a row for ever.
type endless struct {
	row string
	at  int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.row[e.at]
		e.at = (e.at + 1) % len(e.row)
	}
	return len(p), nil
}

func TestQueriesAreHeldOneAtATime(t *testing.T) {
	enough := errors.New("enough")
	for start, row := range map[string]string{"": "1,2\n", "id,x,y\n": "a,1.0,2\n", "[": "[1,2],", "\n": `{"x":1,"y":2}` + "\n"} {
		in := io.MultiReader(strings.NewReader(start), &endless{row: row})
		err := dump.Queries(t.Context(), in, "f", 2, dump.Options{Names: nil}, func(q dump.Query) error {
			if q.Len() != 1 {
				return fmt.Errorf("%d rows are held", q.Len())
			}
			if q.Number == 30_000 {
				return enough
			}
			return nil
		})
		if !errors.Is(err, enough) {
			t.Errorf("%q: %v", row, err)
		}
	}
}

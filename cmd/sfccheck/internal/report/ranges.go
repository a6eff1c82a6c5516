package report

import (
	"cmp"
	"context"
	"io"
	"iter"

	"github.com/sfccheck/sfccheck/finder"
)

// A RangeTable says what ranges of keys are printed with.
type RangeTable struct {
	Model string
	// Column is that of the keys in SQL.
	Column  string
	Largest uint64
	// Numbered says that a row also gives the number of its query.
	Numbered bool
}

// Ranges prints ranges of keys: as a table, or all as one condition in SQL.
type Ranges struct {
	numbered  bool
	rows      *Numbers
	condition *sqlCondition
}

// NewRanges starts the output.
func NewRanges(w io.Writer, format string, t RangeTable) (*Ranges, error) {
	if format == "sql" {
		condition, err := newSQLCondition(w, t.Column)
		return &Ranges{condition: condition}, err
	}
	columns := []NumberColumn{{"first", t.Largest}, {"last", t.Largest}}
	if t.Numbered {
		columns = append(columns, NumberColumn{Name: "query"})
	}
	return &Ranges{numbered: t.Numbered, rows: NewNumbers(w, format, t.Model, "ranges", columns)}, nil
}

// Add adds those of one query.
func (r *Ranges) Add(ctx context.Context, ranges iter.Seq[finder.Range], query int) error {
	for one := range ranges {
		if err := cmp.Or(r.addOne(one, query), context.Cause(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (r *Ranges) addOne(one finder.Range, query int) error {
	if r.condition != nil {
		return r.condition.add(one)
	}
	r.rows.Position(one.First)
	r.rows.Position(one.Last)
	if r.numbered {
		r.rows.Int(query)
	}
	return r.rows.EndRow()
}

// Close finishes the output.
func (r *Ranges) Close() error {
	if r.condition != nil {
		return r.condition.write()
	}
	return r.rows.Close()
}

// Package dump reads tables of cells, as programs print them and spreadsheets save them.
// It is the one reader of rows, for every command.
//
// [Read] goes from bytes to a [Table] of text. A [Layout] says what its columns mean:
// [Table.Layouts] for keys and cells, where the caller finds the right one from the numbers,
// and [Table.LeafLayout] for the leaves of a mesh. [Queries] reads cells and boxes one at a time.
package dump

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/internal/text"
)

// Options say what the caller knows of a dump.
type Options struct {
	// Names, unless nil, stands for the header.
	Names []string
	// Example names the columns of a usual row, such as "index,x,y", for hints.
	Example string
	// Tokens says that keys are S2's tokens, whatever the header calls them.
	Tokens bool
	// Echoes says that each row will be printed again, so that none may be changed or taken for a comment.
	Echoes bool
	// Points says that coordinates are real numbers.
	Points bool
	// Roots says that the model has several. A table may then be nothing but keys.
	Roots bool
}

// A reader fills a table from a dump in any form.
type reader struct {
	Options
	table *Table
	// dimension is set if the rows are queries: cells with so many coordinates, or boxes.
	dimension int
	// consume, if set, gets each row as it is read, and the table then drops it.
	consume func() error
	// rows counts those that have been read.
	rows int64
}

// A placedError needs no file and line put before it.
type placedError struct{ error }

// Read reads a whole dump. Errors name the line and the cause.
func Read(ctx context.Context, in io.Reader, file string, options Options) (*Table, error) {
	r := &reader{Options: options, table: &Table{File: file, hasPoints: options.Points}}
	if err := r.read(ctx, in); err != nil {
		return nil, err
	}
	if r.rows == 0 {
		return nil, fmt.Errorf("%s: %w", text.Safe(file), r.noRows())
	}
	return r.namedTable()
}

func (r *reader) noRows() error {
	return fmt.Errorf("there are no rows of numbers; give each cell a line such as %s", r.Example)
}

// namedTable returns the table under the user's names, if there are any.
func (r *reader) namedTable() (*Table, error) {
	if r.Names == nil {
		return r.table, nil
	}
	return r.table.renamed(r.Names)
}

func (r *reader) read(ctx context.Context, in io.Reader) error {
	raw := bufio.NewReader(cancellable{ctx, in})
	var line int
	var err error
	if magic, _ := raw.Peek(len(npyMagic)); string(magic) == npyMagic { // an error comes again below
		line, err = r.readNPY(raw)
	} else {
		line, err = r.readText(bufio.NewReaderSize(text.Unicode(raw), maxLineBytes))
	}
	placed, isPlaced := errors.AsType[placedError](err)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case isPlaced:
		return placed.error
	case err != nil && line > 0:
		return fmt.Errorf("%s: %w", r.table.Place(line), err)
	case err != nil:
		return fmt.Errorf("%s: %w", text.Safe(r.table.File), err)
	}
	return nil
}

// readText returns, with an error, the line at fault or 0.
func (r *reader) readText(in *bufio.Reader) (line int, err error) {
	head, err := in.Peek(maxLineBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	start, nested := findNesting(head)
	if !nested || r.startsWithQuery(head) {
		return r.readLines(in)
	}
	_, _ = in.Discard(start.offset) // these bytes are in the buffer
	if start.byColumn {
		return r.readByColumn(in, start)
	}
	return r.readNested(in, start)
}

// addRow adds a row to the table, and hands it on if the caller takes one at a time.
func (r *reader) addRow(line int, fields [][]byte) error {
	r.rows++
	if err := r.table.addRow(line, fields); err != nil || r.consume == nil {
		return err
	}
	if err := r.consume(); err != nil {
		return placedError{err}
	}
	r.table.dropRows()
	return nil
}

// A cancellable reader ends with its context.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if c.ctx.Err() != nil {
		return 0, context.Cause(c.ctx)
	}
	return c.r.Read(p)
}

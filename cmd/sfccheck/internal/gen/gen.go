// Package gen writes a model's finder as one file of C, Go or Rust.
//
// A plan chooses the optimisations and the tables, and a template for each
// language spells out the same few functions.
package gen

import (
	"bufio"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
)

//go:embed templates
var templates embed.FS

// ErrTooLarge is wrapped by the error for a model whose tables are past the limit.
var ErrTooLarge = errors.New("the model is too large for a source file")

// Options says what to write.
type Options struct {
	Language Language
	// Prefix has passed [Language.CheckPrefix]. If it is empty, the model's name serves.
	Prefix string
	// SHA256 is the model's, and Version that of sfccheck.
	SHA256, Version string
	// Periodic lists the axes, if the model's joins stand for periodic ones.
	Periodic []int
	// Cubes is the tables that give coordinates to a model of cubes that is no grid model. It may be nil.
	Cubes *finder.Tables
}

// LooksBack reports whether the code gives the facet by which a neighbour looks back.
func (f *file) LooksBack() bool { return f.Roots > 1 || f.HasJoins && f.Periodic == nil }

// LastTable names the table of each level's last position.
func (f *file) LastTable() string {
	if f.Roots > 1 {
		return f.table("last_of_all")
	}
	return f.table("last_position")
}

// A file is what a template sees.
type file struct {
	*plan
	Options
	Name       string
	StateNames []string
	named      map[string]bool // the tables that the code has asked for
}

// Write writes the finder for a report with sound tables.
func Write(w io.Writer, r *checker.Report, o Options) error {
	p, err := newPlan(r.Tables, o.Cubes)
	if errors.Is(err, ErrTooLarge) && o.Cubes != nil { // it may fit without coordinates
		o.Cubes = nil
		p, err = newPlan(r.Tables, nil)
	}
	if err != nil {
		return err
	}
	o.Prefix = cmp.Or(o.Prefix, o.Language.defaultPrefix(r.Model.Name()))
	f := &file{plan: p, Options: o, Name: inComment(r.Model.Name()), named: map[string]bool{}}
	for _, name := range r.Model.StateNames() {
		f.StateNames = append(f.StateNames, inComment(name))
	}
	t, err := template.New("").Funcs(template.FuncMap{"table": f.table, "lower": strings.ToLower}).
		ParseFS(templates, "templates/head.tmpl", "templates/"+string(o.Language)+".tmpl")
	if err != nil {
		return err
	}

	if err := t.ExecuteTemplate(io.Discard, "functions", f); err != nil { // to learn which tables they name
		return err
	}
	out := bufio.NewWriter(w)
	return cmp.Or(t.ExecuteTemplate(out, "file", f), out.Flush())
}

// inComment quotes a user's text so that no language can take it for the end of a
// comment, an escape, a trigraph or a line break.
func inComment(s string) string {
	var safe strings.Builder
	for _, r := range s {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" -_.,:=+()'", r) {
			safe.WriteRune(r)
		} else {
			fmt.Fprintf(&safe, "<U+%04X>", r)
		}
	}
	return `"` + safe.String() + `"`
}

// table returns the identifier of a table, and notes that it is needed.
func (f *file) table(name string) string {
	f.named[name] = true
	return f.Language.identifier(f.Prefix, name)
}

// A table is ready to be written.
type table struct {
	Name, About, Type string
	Length            int
	Lines             []string
}

// Tables returns those that the code names.
func (f *file) Tables() (all []table) {
	add := func(name, about string, signed bool, width int, entries []string) {
		all = append(all, table{f.table(name), about, f.Language.integerType(signed, width), len(entries), wrapped(entries)})
	}
	aboutPosition := "the last position"
	if f.Roots > 1 {
		aboutPosition += " within a root"
	}
	for _, last := range []struct {
		name, about string
		roots, base int
	}{
		{"last_of_all", "the last position", f.Roots, f.Branching},
		{"last_position", aboutPosition, 1, f.Branching},
		{"last_coordinate", "the last coordinate", 1, f.k},
	} {
		if !f.named[last.name] {
			continue
		}
		var entries []string
		for _, n := range tables.LastPositions(last.roots, last.base)[:f.MaxLevel+1] {
			entries = append(entries, fmt.Sprintf("%#x", n))
		}
		add(last.name, "By level: "+last.about+".", false, 64, entries)
	}
	for _, s := range f.sources() {
		if !f.named[s.name] {
			continue
		}
		numbers := s.fill()
		entries := make([]string, len(numbers))
		for i, n := range numbers {
			entries[i] = strconv.Itoa(n)
		}
		// Entries that may be negative are signed even where none is, to keep the code alike.
		signed := slices.Contains([]string{"steps", "opponents", "offsets", "joins", "crossings"}, s.name)
		length := bits.Len(uint(max(slices.Max(numbers), -slices.Min(numbers))))
		if signed {
			length++
		}
		add(s.name, s.about, signed, max(8, 1<<bits.Len(uint(max(length, 1)-1))), entries)
	}
	return all
}

func wrapped(entries []string) (lines []string) {
	const width = 110
	var line strings.Builder
	for _, e := range entries {
		if line.Len()+len(e) >= width {
			lines = append(lines, line.String()[1:])
			line.Reset()
		}
		line.WriteString(" " + e + ",")
	}
	return append(lines, line.String()[1:])
}

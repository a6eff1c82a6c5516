package report

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An opponentRow is the part of Ω for one neighbouring state and parent facet.
type opponentRow struct {
	Other string `json:"neighbor_state"`
	// Across is the parent's facet.
	Across int `json:"parent_facet"`
	// Entries are triples of a child, its facet and the neighbour's child.
	Entries [][3]int `json:"entries"`
}

func opponents(t *finder.Tables, state int) iter.Seq[opponentRow] {
	return func(yield func(opponentRow) bool) {
		leadOut := make([][][2]int, t.Facets())
		for j := range t.Branching() {
			for f := range t.Facets() {
				if across := t.ParentFacet(state, j, f); across != finder.None {
					leadOut[across] = append(leadOut[across], [2]int{j, f})
				}
			}
		}
		for across, facets := range leadOut {
			for other := range t.NeighborStates(state, across) {
				row := opponentRow{t.StateName(other), across, [][3]int{}}
				for _, at := range facets {
					if opponent := t.Opponent(state, other, at[0], at[1]); opponent != finder.None {
						row.Entries = append(row.Entries, [3]int{at[0], at[1], opponent})
					}
				}
				if !yield(row) {
					return
				}
			}
		}
	}
}

// TablesText writes a model's sound tables for people to read.
func TablesText(ctx context.Context, w io.Writer, r *checker.Report) error {
	t := r.Tables
	sides := SidesOf(r.Model)
	out := bufio.NewWriter(w)
	if t.Roots() > 1 {
		fmt.Fprintf(out, "%s: lookup tables, %s\n\n", text.Safe(r.Model.Name()), text.Count(t.Roots(), "root"))
	} else {
		fmt.Fprintf(out, "%s: lookup tables, root %s\n\n", text.Safe(r.Model.Name()), text.Name(t.StateName(t.Root())))
	}
	if r.Model.IsForest() {
		fmt.Fprint(out, "These hold within a root. For the tables that cross its joins, use sfccheck gen.\n")
	}
	fmt.Fprint(out, "Across a facet of a child lies a sibling (N, a plain number), or the way leads out\n"+
		"through a facet of the parent (F^p, marked ^), or there is never a neighbour (-).\n"+
		"Beyond the parent, Ω gives the neighbour's child, as child/facet>child.\n")
	for s := range t.States() {
		fmt.Fprintf(out, "\nstate %s\n", text.Name(t.StateName(s)))
		for f, points := range r.Facets[s] {
			fmt.Fprintf(out, "  facet %d%s: points %s\n", f, sides.suffix(f), text.Ints(points))
		}
		columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprintf(columns, "\n  child\tstate\t%s\n", strings.Join(sides.headings(t.Facets()), "\t"))
		for j := range t.Branching() {
			fmt.Fprintf(columns, "  %s\n", strings.Join(childRow(t, s, j), "\t"))
		}
		fmt.Fprint(columns, "\n  across\tneighbour\tΩ\n")
		for row := range opponents(t, s) {
			fmt.Fprintf(columns, "  %s\n", strings.Join(row.fields(), "\t"))
		}
		if err := columns.Flush(); err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return out.Flush()
}

func (row opponentRow) fields() []string {
	entries := make([]string, len(row.Entries))
	for i, e := range row.Entries {
		entries[i] = fmt.Sprintf("%d/%d>%d", e[0], e[1], e[2])
	}
	return []string{fmt.Sprint("^", row.Across), text.Name(row.Other), strings.Join(entries, " ")}
}

func childRow(t *finder.Tables, state, child int) []string {
	row := []string{strconv.Itoa(child), text.Name(t.StateName(t.ChildState(state, child)))}
	for f := range t.Facets() {
		row = append(row, childEntry(t, state, child, f))
	}
	return row
}

func childEntry(t *finder.Tables, state, child, facet int) string {
	if sibling := t.Sibling(state, child, facet); sibling != finder.None {
		return strconv.Itoa(sibling)
	}
	if across := t.ParentFacet(state, child, facet); across != finder.None {
		return "^" + strconv.Itoa(across)
	}
	return "-"
}

type stateTablesJSON struct {
	Name        string        `json:"name"`
	Facets      [][]int       `json:"facets"`
	Next        []string      `json:"next"`
	Sibling     [][]*int      `json:"sibling"`
	ParentFacet [][]*int      `json:"parent_facet"`
	Opponent    []opponentRow `json:"opponent"`
}

// TablesJSON writes a model's sound tables as one JSON object, a state at a time.
func TablesJSON(ctx context.Context, w io.Writer, r *checker.Report) error {
	t := r.Tables
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"format":%d,"model":%s,%s,"branching":%d,"states":[`+"\n",
		jsonFormat, jsonString(r.Model.Name()), rootsMember(t), t.Branching())
	for s := range t.States() {
		state := stateTablesJSON{Name: t.StateName(s), Facets: r.Facets[s], Opponent: []opponentRow{}}
		for j := range t.Branching() {
			siblings := make([]*int, t.Facets())
			parentFacets := make([]*int, t.Facets())
			for f := range t.Facets() {
				siblings[f] = orNull(t.Sibling(s, j, f))
				parentFacets[f] = orNull(t.ParentFacet(s, j, f))
			}
			state.Next = append(state.Next, t.StateName(t.ChildState(s, j)))
			state.Sibling = append(state.Sibling, siblings)
			state.ParentFacet = append(state.ParentFacet, parentFacets)
		}
		for row := range opponents(t, s) {
			state.Opponent = append(state.Opponent, row)
		}
		fmt.Fprint(out, choose(s == 0, " ", ","))
		if err := WriteJSON(out, state, 0); err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	fmt.Fprintln(out, "]}")
	return out.Flush()
}

// rootsMember returns the member of the JSON object that gives the state of each root.
func rootsMember(t *finder.Tables) string {
	var names []string
	for _, state := range tables.RootStates(t) {
		names = append(names, string(jsonString(t.StateName(int(state)))))
	}
	if len(names) == 1 {
		return `"root":` + names[0]
	}
	return `"roots":[` + strings.Join(names, ",") + "]"
}

func orNull(entry int) *int {
	if entry == finder.None {
		return nil
	}
	return &entry
}

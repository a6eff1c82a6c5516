package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// csvRows runs a command, and returns its rows as numbers by column name. What is no number is -1.
func csvRows(t *testing.T, command string) (rows []map[string]int) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "sfccheck", strings.Fields(command+" --format csv")...).Output()
	if err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	records, err := csv.NewReader(strings.NewReader(string(out))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s printed %q (%v)", command, out, err)
	}
	for _, record := range records[1:] {
		row := map[string]int{}
		for i, field := range record {
			row[records[0][i]], err = strconv.Atoi(field)
			if err != nil {
				row[records[0][i]] = -1
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestAModelOfCubesWrapsAndKeepsItsFacets(t *testing.T) {
	for _, level := range []int{0, 1, 3} {
		side := 1 << level
		plain := csvRows(t, fmt.Sprint("neighbors --all betaomega --level ", level))
		wrapped := csvRows(t, fmt.Sprint("neighbors --all --coordinates --periodic x betaomega --level ", level))
		at := map[[2]int]int{}
		leaves := "level,position\n"
		for position, row := range wrapped {
			at[[2]int{row["x"], row["y"]}] = position
			leaves += fmt.Sprintf("%d,%d\n", level, position)
		}
		for position, row := range wrapped {
			x, y := row["x"], row["y"]
			want := []int{at[[2]int{(x + 1) % side, y}], at[[2]int{(x + side - 1) % side, y}], -1, -1}
			for i, other := range []int{y - 1, y + 1} {
				if other >= 0 && other < side {
					want[2+i] = at[[2]int{x, other}]
				}
			}
			var got []int
			for _, facet := range []string{"f0", "f1", "f2", "f3"} {
				got = append(got, row[facet])
				if before := plain[position][facet]; before >= 0 && before != row[facet] {
					t.Errorf("level %d: %s of cell %d was %d, and is %d", level, facet, position, before, row[facet])
				}
			}
			if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
				t.Errorf("level %d: cell %d has the neighbours %v, want %v", level, position, got, want)
			}
		}

		path := filepath.Join(t.TempDir(), "leaves.csv")
		if err := os.WriteFile(path, []byte(leaves), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, contact := range csvRows(t, "mesh --periodic x betaomega "+path) {
			own, other := contact["position"], contact["neighbor_position"]
			if wrapped[own][fmt.Sprint("f", contact["facet"])] != other || wrapped[other][fmt.Sprint("f", contact["neighbor_facet"])] != own {
				t.Errorf("level %d: the mesh numbers the facets of %v in another way", level, contact)
			}
		}
	}
}

package gen_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"text/template"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/gen"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

var must = brute.Must

// reports are those of the six curves, of one with hostile names, and of random models.
func reports(t *testing.T) (all []*checker.Report) {
	models := []*model.Model{
		must(hilbert.Model(2)), must(hilbert.Model(3)), must(peano.Model(2, 3)), must(peano.LocalModel(3, 3)), must(sierpinski.Model(3)),
		must(sierpinski.GlobalModel()), must(morton.Model(1, 2)), must(morton.Model(2, 70)), must(betaomega.Model()), must(gosper.Model()),
		brute.WithHostileNames(must(hilbert.Model(2))), must(betaomega.Model()),
	}
	for seed := 0; len(models) < 16; seed++ {
		if m := brute.Forests().Example(seed).Model; m.Roots() > 1 && len(m.States()) > 1 {
			models = append(models, m)
		}
	}
	models = append(models, must(catalogue.Model("s2")), must(catalogue.Model("healpix")))
	models = append(models, onTwoRoots(must(betaomega.Model())), onTwoRoots(must(peano.Model(2, 3))), onTwoRoots(must(catalogue.Model("moore"))))
	for seed := 0; len(all) < 32; seed++ {
		if seed >= len(models) {
			models = append(models, brute.Models().Example(seed))
		}
		if r := checker.Verify(t.Context(), withPeriodicAxis(len(all), models[seed])); r.Tables != nil {
			all = append(all, r)
		}
	}
	return all
}

// onTwoRoots lays a plane model's facet 0 on facet 2 of a second root.
func onTwoRoots(m *model.Model) *model.Model {
	spec := m.Spec()
	spec.Roots = []model.Root{{State: spec.Root}, {State: spec.States[len(spec.States)-1].Name}}
	spec.Root, spec.Joins = "", []model.Join{{Roots: [2]int{0, 1}, Points: [2][]int{{0, 2}, {1, 0}}}}
	return must(model.New(spec))
}

// withPeriodicAxis joins the ends of the last axis of every other grid.
func withPeriodicAxis(number int, m *model.Model) *model.Model {
	if periodic, err := m.Periodic(m.Dimension() - 1); err == nil && number%2 == 1 {
		return periodic
	}
	return m
}

// cubesOf returns nil unless the model is one of cubes, but no grid model.
func cubesOf(t *testing.T, r *checker.Report) *finder.Tables {
	grid, isCubes := r.Model.AsGrid()
	if !isCubes || grid == r.Model {
		return nil
	}
	return checker.Verify(t.Context(), grid).Tables
}

// script returns the queries "model level position", and for each the line that a
// driver must print: the state, each facet's neighbour with and without a state and, in a forest,
// the facet by which it looks back, and the coordinates and back. The last facet, and some cells, are out of range.
func script(t *testing.T, all []*checker.Report) (queries string, answers []string) {
	var in strings.Builder
	for number, r := range all {
		f, grid := finder.New(r.Tables), finder.New(cmp.Or(cubesOf(t, r), r.Tables))
		for _, level := range []int{0, 1, 2, 3, f.MaxLevel() - 1, f.MaxLevel(), f.MaxLevel() + 1} {
			cases, _, _ := audit.HardCases(t.Context(), f, min(level, f.MaxLevel()), 1)
			last, _ := tables.LastPosition(f.Roots(), r.Model.Branching(), level)
			positions := []uint64{last + 1}
			for i := len(cases) - 1; i >= 0; i -= 1 + len(cases)/2000 {
				positions = append(positions, cases[i].Position.Uint64())
			}
			for _, position := range positions {
				fmt.Fprintln(&in, number, level, position)
				answers = append(answers, answer(f, grid, level, position))
			}
		}
	}
	return in.String(), answers
}

func answer(f, grid *finder.Finder, level int, position uint64) string {
	l, _ := f.Level(min(level, f.MaxLevel()))
	if level > f.MaxLevel() {
		l = new(finder.Level) // which has no answers
	}
	cell, err := f.Cell(level, position)
	line := fmt.Sprint(cell.State)
	if err != nil {
		line, cell = "-", finder.Cell{Level: -1}
	}
	for facet := range f.Tables().Facets() + 1 {
		if neighbor, ok, _ := f.Neighbor(cell, facet); ok {
			line += fmt.Sprintf(" %d %[1]d", neighbor.Position)
		} else {
			line += " - -"
		}
		if _, back, _ := l.Across(position, facet); tables.ForestOf(f.Tables()) != nil {
			line += strings.Replace(fmt.Sprint(" ", back), "-1", "-", 1)
		}
	}
	if at := make([]uint64, f.Tables().Facets()/2); grid.Coordinates(level, position, at) == nil {
		for _, x := range at {
			line += fmt.Sprint(" ", x)
		}
		at[0]++ // which may leave the grid
		root, _ := l.Root(position)
		onGrid, _ := grid.Level(level)
		if next, err := onGrid.PositionIn(root, at); err == nil {
			return line + fmt.Sprint(" ", position, " ", next)
		}
		line += fmt.Sprint(" ", position, " -")
	}
	return line
}

func run(t testing.TB, folder, input string, command ...string) string {
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = folder
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%.3000s", command, err, out)
	}
	return string(out)
}

func writeFile(t testing.TB, path string, content []byte) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, content, 0o600)); err != nil {
		t.Fatal(err)
	}
}

// writeProgram writes each model's code to the file that a pattern names, and the driver.
func writeProgram(t *testing.T, all []*checker.Report, language gen.Language, pattern, driver string) (folder string) {
	folder = t.TempDir()
	type features struct{ Grid, Forest, Roots bool }
	var models []features
	for number, r := range all {
		o := gen.Options{Language: language, Prefix: fmt.Sprint("m", number), SHA256: "0", Version: "0", Cubes: cubesOf(t, r)}
		var code bytes.Buffer
		if err := gen.Write(&code, r, o); err != nil {
			t.Fatal(err)
		}
		if tidy, err := format.Source(code.Bytes()); language == gen.Go && !bytes.Equal(tidy, code.Bytes()) {
			t.Fatalf("gofmt would change the code for %s (%v)", r.Model.Name(), err)
		}
		writeFile(t, filepath.Join(folder, fmt.Sprintf(pattern, number)), code.Bytes())
		_, isGrid := r.Model.AsGrid()
		models = append(models, features{isGrid, r.Model.IsForest(), r.Model.Roots() > 1})
	}
	var code bytes.Buffer
	if err := template.Must(template.ParseFiles("testdata/"+driver+".tmpl")).Execute(&code, models); err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(folder, driver), code.Bytes())
	writeFile(t, filepath.Join(folder, "go.mod"), []byte("module driver\n\ngo 1.18\n"))
	return folder
}

func TestGeneratedCodeGivesTheCheckersAnswers(t *testing.T) {
	all := reports(t)
	queries, want := script(t, all)
	const strict = " -Wall -Wextra -Werror -Wconversion -Wshadow -pedantic -o driver main.c"
	for _, c := range []struct {
		name            string
		language        gen.Language
		pattern, driver string
		compile         string
	}{
		{"C99", gen.C, "m%d.h", "main.c", "cc -std=c99 -O2" + strict},
		{"C++", gen.C, "m%d.h", "main.c", "c++ -x c++ -std=c++11" + strict},
		{"UBSan", gen.C, "m%d.h", "main.c", "cc -fsanitize=undefined -fno-sanitize-recover=all" + strict},
		{"Go", gen.Go, "m%d/curve.go", "main.go", "go build -buildvcs=false -o driver"},
		{"Rust", gen.Rust, "m%d.rs", "main.rs", "rustc -D warnings -C overflow-checks=on -o driver main.rs"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			compile := strings.Fields(c.compile)
			testenv.Program(t, compile[0])
			folder := writeProgram(t, all, c.language, c.pattern, c.driver)
			run(t, folder, "", compile...)
			got := strings.Split(run(t, folder, queries, filepath.Join(folder, "driver")), "\n")
			for i, line := range want {
				if i >= len(got) || got[i] != line {
					t.Fatalf("for %s:\n got %q\nwant %q", strings.Split(queries, "\n")[i], got[min(i, len(got)-1)], line)
				}
			}
		})
	}
}

// BenchmarkC times the C for the Hilbert curve as package finder's benchmarks do.
func BenchmarkC(b *testing.B) {
	testenv.Program(b, "cc")
	var code bytes.Buffer
	if err := gen.Write(&code, checker.Verify(b.Context(), must(hilbert.Model(2))), gen.Options{Language: gen.C, Prefix: "h"}); err != nil {
		b.Fatal(err)
	}
	folder := b.TempDir()
	writeFile(b, filepath.Join(folder, "h.h"), code.Bytes())
	run(b, ".", "", "cc", "-O2", "-I", folder, "-o", filepath.Join(folder, "bench"), "testdata/bench.c")
	var withState, without, encoding float64
	for b.Loop() {
		if _, err := fmt.Sscan(run(b, folder, "", filepath.Join(folder, "bench"), "20"), &withState, &without, &encoding); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(withState, "ns/neighbor")
	b.ReportMetric(encoding, "ns/position")
	b.ReportMetric(without, "ns/neighbor_at")
}

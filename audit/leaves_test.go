package audit_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/s2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/mesh"
)

func (c curve) readLeaves(t *testing.T, rows string, options audit.DumpOptions) ([]mesh.Leaf, error) {
	m, err := audit.ReadLeaves(t.Context(), strings.NewReader(rows), "f", c.model, c.contacts, options)
	if err != nil {
		return nil, err
	}
	return m.Leaves(), nil
}

func TestLeavesInEachForm(t *testing.T) {
	c := hilbertCurve(t)
	want := []mesh.Leaf{{Level: 2, Position: encode(2, 1, 1)}, {Level: 3, Position: encode(3, 1, 6)}, {Level: 1, Position: encode(1, 1, 0)}}
	if want[0].Position != 2 || want[1].Position != 23 || want[2].Position != 3 {
		t.Fatalf("the keys below are not those of %v", want)
	}
	var cells string
	for _, leaf := range want {
		cells += fmt.Sprintln(leaf.Level, uint64(s2.CellIDFromFacePosLevel(4, leaf.Position<<(61-2*leaf.Level), leaf.Level)))
	}
	for rows, options := range map[string]audit.DumpOptions{
		"2 2\n3 23\n1 3":                                       {},
		"key,level\n002,2\n023,3\n003,1":                       {},
		"id,level\n2,2\n23,3\n3,1":                             {},
		"level,quadkey\n2,02\n3,113\n1,3":                      {},
		"level,quadkey\n2,2\n3,23\n1,3":                        {Keys: "plain"},
		"level,y,x\n2,1,1\n3,6,1\n1,0,1":                       {},
		"z,x,y\n2,1,1\n3,1,6\n1,1,0":                           {},
		"2 1 1\n3 1 6\n1 1 0":                                  {},
		"2 2 2\n3 2 7\n1 2 1":                                  {Base: new(1)},
		"2 3\n3 24\n1 4":                                       {Base: new(1)},
		"[(2, (1, 1)), (3, (1, 6)), (1, (1, 0))]":              {},
		"a,2,2\nb,23,3\nc,3,1":                                 {Columns: []string{"_", "key", "level"}},
		"zoom,tile_id\n2,7\n3,44\n1,4":                         {Keys: "tiles"},
		"zoom,tile_id\n2,2\n3,23\n1,3":                         {},
		"2 18\n3 87\n1 7":                                      {Keys: "marker"},
		"2 32\n3 92\n1 192":                                    {Keys: "depth=4"},
		cells:                                                  {Keys: "s2"},
		"level,key,x,y\n2,2,1,1\n3,23,1,6\n1,3,1,0":            {},
		"level,key,x,y\n2,2,0.3,0.3\n3,23,0.1,0.8\n1,3,0.7,0":  {},
		`{"level": [2, 3, 1], "position": [2, 23, 3]}`:         {},
		"   level  key\n0      2    2\n1      3   23\n2  1  3": {},
	} {
		if got, err := c.readLeaves(t, rows, options); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v (%v)", rows, got, err)
		}
	}
}

func TestLeavesInDoubtAreRefused(t *testing.T) {
	c := hilbertCurve(t)
	for rows, want := range map[string]string{
		"level,key\n2,02\n2,10":               "f:2: .* --keys digits or --keys plain",
		"level,key\n2,0010\n1,11":             "f:2: .* --keys binary or --keys plain",
		"zoom,tile_id\n2,5\n2,7":              "f:2: .* --keys tiles or --keys plain",
		"level,quadkey\n2,14":                 "f:2: .* digits 0123; .* --keys",
		"level,quadkey\n2,100":                "f:2: position 16 is out of range",
		"index,level,x,y\n0,2,0,0\n1,2,1,1":   "f:3: .* not the key of the row's cell",
		"level,x,y\n2,4,0":                    "f:2: .* coordinates 0 to 3",
		"level,x,y\n33,4,0":                   "f:2: .* the levels are 0 to 32",
		"level,x\n2,1":                        "f:2: .* level,position or level,x,y",
		"key,x,y\n2,1,1":                      "f:2: .* level,position or level,x,y",
		"1,x\n1,1":                            "f:1: .* neither a row",
		"nothing":                             "f: .* such as level,position",
		"level,position\n1,0\n...\n1,3\n":     "f:3: .* left out rows",
		"level,position,key\n1,0,0\n1,3,3\n1": "f:2: a leaf needs one level, and one key",
	} {
		if got, err := c.readLeaves(t, rows, audit.DumpOptions{}); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%q gives %v (%v), want %q", rows, got, err, want)
		}
	}
}

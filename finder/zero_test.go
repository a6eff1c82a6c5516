package finder_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/testenv"
)

// The exceptions only read a field, but for Step, which panics as a slice does.
func TestAZeroValueIsNamed(t *testing.T) {
	testenv.CheckZeroValue[finder.Finder](t, "finder.Finder", "MaxLevel", "Roots", "Tables", "Wraps")
	testenv.CheckZeroValue[finder.Level](t, "finder.Level", "Last", "Step")
	testenv.CheckZeroValue[finder.WideLevel](t, "finder.WideLevel")
	testenv.CheckZeroValue[finder.Cursor](t, "finder.Cursor", "Cell")
	testenv.CheckZeroValue[finder.Box](t, "finder.Box")
	testenv.CheckZeroValue[finder.Neighborhood](t, "finder.Neighborhood")
	testenv.CheckZeroValue[finder.Contacts](t, "finder.Contacts")
}

func TestANilArgumentIsNamed(t *testing.T) {
	for want, call := range map[string]func(){
		"the tables are nil or a zero value": func() { finder.New(new(finder.Tables)) },
		"finder.Contacts is nil":             func() { finder.NewNeighborhood(nil) },
	} {
		if p := parallel.Catch(call); p == nil || !strings.Contains(fmt.Sprint(p.Value), want) {
			t.Errorf("got %v, want %q", p, want)
		}
	}
	if _, err := (*finder.Finder)(nil).Level(3); err == nil || !strings.Contains(err.Error(), "finder.Finder is nil") {
		t.Errorf("got %v", err)
	}
	if _, err := finder.LastPosition(0, 3); err == nil {
		t.Error("cells without children have a last position")
	}
}

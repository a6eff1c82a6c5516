package curvefile

import "testing"

func TestWindowsFindsAPluginInAnyLetterCase(t *testing.T) {
	for _, test := range []struct{ system, file, want string }{
		{"windows", "sfccheck-curve-moore.exe", "moore"},
		{"windows", "sfccheck-curve-moore.EXE", "moore"},
		{"windows", "SFCCHECK-CURVE-Moore.Exe", "Moore"},
		{"windows", "sfccheck-curve-moore", ""},
		{"windows", "sfccheck-curve-.exe", ""},
		{"windows", "sfccheck-curve-moore.exe.json", ""},
		{"windows", "a.exe", ""},
		{"linux", "sfccheck-curve-moore", "moore"},
		{"windows", "sfccheck-curve-moore.TOML", "moore"},
		{"linux", "sfccheck-curve-moore.toml", "moore"},
		{"linux", "sfccheck-curve-moore.toml.json", ""},
		{"linux", "SFCCHECK-CURVE-moore", ""},
		{"linux", "sfccheck-curve-moore.exe", ""},
	} {
		if got, _, ok := parseOn(test.system, test.file); got != test.want || ok != (test.want != "") {
			t.Errorf("%s on %s: got %q, %t", test.file, test.system, got, ok)
		}
	}
}

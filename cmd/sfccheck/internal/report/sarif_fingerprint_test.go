package report

import (
	"strings"
	"testing"
)

// The values are what the function hash in github/codeql-action gives for these files.
func TestFingerprintsAreThoseOfGitHubsUploader(t *testing.T) {
	for _, test := range []struct{ file, want string }{
		{"", "c129715d7a2bc9a3:1"},
		{"root = \"G\"\r\n\t\r \nk = 2", "15462717d8b88fff:1 9f4cd9a0a041731:1 7841913d7376c7ab:1 6959d7dbb10a494d:1"},
		{"\uFEFFname = \"βΩ 𝛑\"\n", "999e818fe42c6a37:1 c129715d7a2bc9a3:1"},
		{"# caf\xe9 \xe2\x82\nk = 2", "2d93e5e9c83c279e:1 6959d7dbb10a494d:1"},
		{strings.Repeat("#"+strings.Repeat("-", 59)+"\n", 3), "4872aa3cd686fe89:1 4872aa3cd686fe89:2 a056005bff3f93eb:1 c129715d7a2bc9a3:1"},
	} {
		source := &Source{Text: []byte(test.file)}
		for i, want := range strings.Fields(test.want) {
			if got := source.fingerprint(i + 1); got != want {
				t.Errorf("line %d of %q: got %s, want %s", i+1, test.file, got, want)
			}
		}
	}
}

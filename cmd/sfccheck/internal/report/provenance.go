package report

import "fmt"

// A Provenance says which model a report is about, and what has made the report.
type Provenance struct {
	SHA256  string `json:"model_sha256"`
	Version string `json:"sfccheck_version"`
}

// signature ends a report in text.
func (p *page) signature(of Provenance) {
	fmt.Fprintf(p, "\nsfccheck %s, model SHA-256 %s\n", of.Version, of.SHA256)
}

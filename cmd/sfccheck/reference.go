package main

import (
	"fmt"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A reference is a MODEL argument that names a curve: NAME[@VERSION][:PARAMETERS].
type reference struct {
	name, version, parameters string
	pinned                    bool
}

func parseReference(arg string) (r reference) {
	r.name, r.parameters, _ = strings.Cut(arg, ":")
	r.name, r.version, r.pinned = strings.Cut(r.name, "@")
	return r
}

// checkRecordedVersion holds a pin against the version that is known without starting the
// curve. It reports whether that settles the matter; if not, the plugin must say its version.
func (r reference) checkRecordedVersion(n namedCurve) (settled bool, err error) {
	if !r.pinned {
		return true, nil
	}
	if r.version == "" {
		return false, fmt.Errorf("a version must follow the @ in %s@; to see the versions, run: sfccheck list", r.name)
	}
	origin, err := n.origin()
	if err != nil || origin.Version == "" && !n.isModelFile() {
		return false, err
	}
	return true, r.checkVersion(n, origin.Version)
}

func (r reference) checkVersion(n namedCurve, actual string) error {
	if actual != "" && strings.TrimPrefix(actual, "v") == strings.TrimPrefix(r.version, "v") {
		return nil
	}
	place, has := n.String(), "version "+text.Name(text.Clip(actual, 80))
	if n.kind == catalogueCurve {
		place = "in the catalogue"
	}
	if actual == "" {
		has = "no version"
	}
	return fmt.Errorf("version %s of %s is asked for, but the curve that is found (%s) has %s", text.Name(r.version), r.name, place, has)
}

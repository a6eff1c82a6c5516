// Command sfccheck-curve-moore is a complete third-party plugin: the Moore curve,
// which joins four Hilbert curves into a loop. It uses only sfccheck's public API.
//
//	go build ./examples/sfccheck-curve-moore
//	sfccheck audit --plugin-dir . moore
package main

import "github.com/sfccheck/sfccheck/registry"

func main() { registry.Serve(curve) }

var curve = registry.Curve{
	Name:    "moore",
	Version: "1.0.0",
	Summary: "the Moore curve, a closed relative of Hilbert's",
	Model:   newModel,
	Finder:  newFinder,
}

package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
)

// expandWildcards replaces each argument that has a * or a ? by the files that it matches,
// in order. Like a Unix shell, it leaves one that matches nothing as it is.
func expandWildcards(args []string) (expanded []string) {
	for _, arg := range args {
		matches := []string{arg}
		volume := filepath.VolumeName(arg) // which may be \\?\C:
		if path := arg[len(volume):]; strings.ContainsAny(path, "*?") {
			if found, err := filepath.Glob(volume + globPattern(path)); err == nil && found != nil {
				matches = found
			}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

// globPattern rewrites a path for [filepath.Glob], to match as Windows does: a bracket
// is no wildcard, and a name with a wildcard matches in any letter case.
func globPattern(path string) string {
	var pattern strings.Builder
	for name := range strings.SplitAfterSeq(filepath.ToSlash(path), "/") {
		hasWildcard := strings.ContainsAny(name, "*?")
		for _, r := range name {
			lower, upper := unicode.ToLower(r), unicode.ToUpper(r)
			switch {
			case r == '[':
				pattern.WriteString("[[]")
			case hasWildcard && lower != upper:
				fmt.Fprintf(&pattern, "[%c%c]", lower, upper)
			default:
				pattern.WriteRune(r)
			}
		}
	}
	return filepath.FromSlash(pattern.String())
}

//go:build !linux

package pages

// PreferHuge does nothing here.
func PreferHuge[Entry any]([]Entry) {}

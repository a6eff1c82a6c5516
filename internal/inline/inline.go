// Package inline lets a function of a few nanoseconds be inlined into its callers.
package inline

// Do calls body. The compiler inlines a named function only if it is very small, but a
// literal that is called once up to ten times that size. So a function that wraps its work
// in Do costs no call, and its constant arguments are folded. Only speed depends on this.
//
// One Do is not inlined within another.
func Do(body func()) { body() }

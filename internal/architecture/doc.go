// Package architecture has the tests that keep the source in shape: that imports run one
// way, and that no assignment hides in the head of a statement.
package architecture

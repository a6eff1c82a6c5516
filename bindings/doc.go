// Package bindings has no code of its own. Its tests build the library in the folder c, and use it
// from C, Fortran and Python, where their tools are installed.
package bindings

// Package pages asks the system to back large arrays with huge pages.
package pages

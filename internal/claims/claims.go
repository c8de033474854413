// Package claims knows which resource holds which page or cell in this run, and what the run has written.
package claims

// Claims is ready as its zero value, and safe for concurrent use.
type Claims struct {
	Pages  Pages
	Cells  Cells
	Keys   Keys
	Writes Writes
}

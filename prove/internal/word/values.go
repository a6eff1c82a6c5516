package word

import "github.com/sfccheck/sfccheck/prove/internal/bdd"

// A Case is a value that a word takes, and the inputs on which it does.
type Case struct {
	Value uint64
	Where bdd.Node
}

// Cases returns the values that w takes where a guard holds, in rising order. It reports
// false if there are more than so many.
func (a Arithmetic) Cases(w Word, guard bdd.Node, most int) (cases []Case, ok bool) {
	var split func(bit int, c Case) bool
	split = func(bit int, c Case) bool {
		switch {
		case c.Where == bdd.False:
			return true
		case bit < 0:
			cases = append(cases, c)
			return len(cases) <= most
		}
		return split(bit-1, Case{c.Value, a.And(c.Where, w.Bit(bit).Not())}) &&
			split(bit-1, Case{c.Value | 1<<bit, a.And(c.Where, w.Bit(bit))})
	}
	ok = split(w.Len()-1, Case{Where: guard})
	return cases, ok
}

// Least returns the least value that w takes where a guard holds, which must be somewhere.
func (a Arithmetic) Least(w Word, guard bdd.Node) Case {
	cases, _ := a.Cases(w, guard, 0)
	return cases[0]
}

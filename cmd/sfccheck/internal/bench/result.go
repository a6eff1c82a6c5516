package bench

import "slices"

// A Line is the timings of one series, by level.
type Line struct {
	Series
	Timings []Timing
}

// Lines sorts the dependent or the independent timings into their series.
func Lines(timings []Timing, dependent bool) (lines []Line) {
	for _, t := range timings {
		if t.Dependent != dependent {
			continue
		}
		i := slices.IndexFunc(lines, func(l Line) bool { return l.Series == t.Series })
		if i < 0 {
			i = len(lines)
			lines = append(lines, Line{Series: t.Series})
		}
		lines[i].Timings = append(lines[i].Timings, t)
	}
	return lines
}

// Title says what dependent or independent queries are.
func Title(dependent bool) string {
	if dependent {
		return "dependent queries: each waits for the last"
	}
	return "independent queries"
}

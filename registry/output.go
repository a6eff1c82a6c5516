package registry

import (
	"bytes"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A greeting keeps the first line that a plugin prints, and drops the rest.
type greeting struct {
	text     []byte
	complete bool
	line     chan []byte // gets text once it is complete
}

func (g *greeting) Write(data []byte) (int, error) {
	const longest = 1 << 10
	if !g.complete {
		line, _, ends := bytes.Cut(data[:min(len(data), longest)], []byte("\n"))
		g.text = append(g.text, line...)
		if ends || len(g.text) >= longest {
			g.end()
		}
	}
	return len(data), nil
}

func (g *greeting) end() {
	if !g.complete {
		g.complete = true
		g.line <- g.text
	}
}

// A tail keeps the end of a plugin's standard error.
type tail struct{ data []byte }

func (t *tail) Write(data []byte) (int, error) {
	const longest = 4 << 10
	t.data = append(t.data, data...)
	t.data = t.data[max(0, len(t.data)-longest):]
	return len(data), nil
}

// lines returns the last lines, safe to show.
func (t *tail) lines() (lines []string) {
	const most, width = 20, 200
	for line := range strings.Lines(strings.ReplaceAll(string(t.data), "\t", "    ")) {
		line = strings.TrimRight(line, " \r\n")
		if line != "" {
			end := []rune(line)
			if len(end) > width {
				line = "…" + string(end[len(end)-width:])
			}
			lines = append(lines, text.Safe(line))
		}
	}
	return lines[max(0, len(lines)-most):]
}

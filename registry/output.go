package registry

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A greeting keeps the first line that a plugin prints, and drops the rest.
type greeting struct {
	text     []byte
	complete bool
	printed  bool        // anything at all
	line     chan []byte // gets text once it is complete
}

func (g *greeting) Write(data []byte) (int, error) {
	const longest = 8 << 10 // with room for a certificate
	if !g.complete {
		line, _, ends := bytes.Cut(data[:min(len(data), longest)], []byte("\n"))
		g.text = append(g.text, line...)
		g.printed = true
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

// hasCertificate reports whether go-plugin would read one from a handshake.
func hasCertificate(handshake string) bool {
	fields := strings.Split(handshake, "|")
	return len(fields) > 5 && len(fields[5]) > 50
}

// A tail keeps the end of a plugin's standard error, and the line with which a crash
// began, since a long stack trace follows that.
type tail struct {
	data  []byte
	crash string
}

var crashLine = regexp.MustCompile(`(?m)^(fatal error: |panic: |Fatal Python error: |thread '.*' (panicked|has overflowed)).*\n`)

func (t *tail) Write(data []byte) (int, error) {
	const longest = 4 << 10
	lastLine := bytes.LastIndexByte(t.data, '\n') + 1
	t.data = append(t.data, data...)
	if lines := crashLine.FindAll(t.data[lastLine:], -1); lines != nil {
		t.crash = text.Safe(text.Clip(strings.TrimSpace(string(lines[len(lines)-1])), 200))
	}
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
	lines = lines[max(0, len(lines)-most):]
	if t.crash != "" && !slices.Contains(lines, t.crash) {
		return append([]string{t.crash, "…"}, lines...)
	}
	return lines
}

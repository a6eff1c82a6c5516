package report

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A page is text for a terminal of ordinary width.
type page struct {
	strings.Builder
	colour bool
}

const pageWidth = 88

// A style is the parameter of an ANSI colour sequence.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
)

func (p *page) styled(s style, words string) string {
	if !p.colour {
		return words
	}
	return "\x1b[" + string(s) + "m" + words + "\x1b[0m"
}

// unbreakable matches a word, or a point in parentheses.
var unbreakable = regexp.MustCompile(`\([^()]{1,50}\)\S*|\S+`)

// paragraph writes words after a lead, wrapped and indented to the lead's width.
func (p *page) paragraph(lead, words string) {
	indent := utf8.RuneCountInString(lead)
	p.WriteString(lead)
	column := indent
	for i, word := range unbreakable.FindAllString(words, -1) {
		width := utf8.RuneCountInString(word)
		if i > 0 && column+1+width > pageWidth {
			p.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			p.WriteByte(' ')
			column++
		}
		p.WriteString(word)
		column += width
	}
	p.WriteByte('\n')
}

// facts writes labelled paragraphs with the labels in a column.
func (p *page) facts(all []fact) {
	width := 0
	for _, f := range all {
		width = max(width, len(f.Label))
	}
	for _, f := range all {
		p.paragraph(fmt.Sprintf("  %-*s  ", width, f.Label), f.Text)
	}
}

func (p *page) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, p.String())
	return err
}

var (
	verdictStyles = map[checker.Verdict]style{checker.Regular: green, checker.Irregular: red, checker.Undecided: yellow}
	statusStyles  = map[checker.Status]style{checker.Pass: green, checker.Fail: red, checker.Unknown: yellow}
)

// VerifyText writes a report for people to read.
func VerifyText(w io.Writer, v Verification, colour bool) error {
	p, r := &page{colour: colour}, v.Report
	fmt.Fprintf(p, "%s: %s\n", p.styled(bold, text.Safe(r.Model.Name())), p.styled(verdictStyles[r.Verdict], string(r.Verdict)))
	p.paragraph("", upshot(r))
	for _, w := range warnings(r) {
		fmt.Fprintf(p, "\n%s\n", p.styled(yellow, "WARNING: "+w.Headline))
		p.paragraph("  ", w.Text)
	}
	p.WriteByte('\n')
	if policy := v.policyFacts(); policy != nil {
		p.facts(policy)
		p.WriteByte('\n')
	}

	width := 0
	for _, c := range r.Conditions() {
		width = max(width, len(c.Status))
	}
	lastReason := ""
	for name, c := range r.Conditions() {
		status := choose(c.Status == checker.Fail, "FAIL", string(c.Status))
		fmt.Fprintf(p, "  %s  %s  %s\n", p.styled(statusStyles[c.Status], fmt.Sprintf("%-*s", width, status)), name, meaning[name])
		if c.Status == checker.Unknown && c.Message != lastReason {
			lastReason = c.Message
			p.paragraph(strings.Repeat(" ", width+len("    P1  ")), "("+c.Message+")")
		}
	}
	p.WriteByte('\n')
	p.facts(facts(r))
	for _, f := range v.failures() {
		p.failure(f)
	}
	p.signature(v.Provenance)
	return p.writeTo(w)
}

func (p *page) failure(f failure) {
	fmt.Fprintf(p, "\n%s %s\n", p.styled(red, f.Condition+" fails:"), p.styled(bold, f.Headline))
	p.paragraph("  ", f.Cause)
	p.WriteByte('\n')
	roleWidth, placeWidth := 0, 0
	for _, c := range f.Cells {
		roleWidth = max(roleWidth, len(c.Role))
		placeWidth = max(placeWidth, utf8.RuneCountInString(c.Place))
	}
	for _, c := range f.Cells {
		line := fmt.Sprintf("    %-*s  %-*s  %v", roleWidth, c.Role, placeWidth, c.Place, c.Origin)
		p.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	p.WriteByte('\n')
	p.facts(f.Details)
}

package dump

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A decoration follows what a printer puts round the rows: frames, rules, types and counts.
type decoration struct {
	// framed says that each line starts with a bar that separates nothing.
	framed bool
	// unframed says that a line with bars, but no frame, came before the rows.
	unframed bool
	// ruler holds where each column starts, if a rule with gaps has shown that.
	ruler []int
	// statedRows is the number of rows that the print says it has.
	statedRows int64
}

type lineKind uint8

const (
	contentLine lineKind = iota // a title, a header or a row
	commentLine
	decorationLine
)

const printInFull = "; print the whole table, or save it as CSV"

var (
	errRowsLeftOut    = errors.New("the printer has left out rows here" + printInFull)
	errColumnsLeftOut = errors.New("the printer has left out columns here" + printInFull)
	errItemsLeftOut   = errors.New("the printer has left out rows or columns here; print each row by itself, or use JSON")
)

var (
	// spreadsheetError matches what looks like a comment, but stands in for a number.
	spreadsheetError = text.Pattern(`^#(N/A|[A-Z/0]+[!?]|#+)"?[,;\t]`)
	// rowsOmitted matches the notes of Spark, R, tibble and Node, and of DuckDB.
	rowsOmitted    = text.Pattern(`^only showing top \d|^\[ reached .*omitted|^(# (ℹ|i|… with|\.\.\. with)|\.\.\.) ([\d,]+ )?more (row|item)|^[\s|]*([\d?]+ rows[\s|]*)?\((>?\d+ rows, )?\d+ shown\)`)
	columnsOmitted = text.Pattern(`^# (ℹ|i|… with|\.\.\. with) \d+ more variable|^[\s|]*\d+ rows .*columns \(\d+ shown\)`)
	// rowCount matches the counts of psql, MySQL, pandas and DuckDB, of polars, and of tibble.
	rowCount = text.Pattern(`^[\s|(\[]*(\d+) rows?(?: affected| in set.*| [x×] \d+ columns|[\s|]+\d+ columns?)?[\s|)\]]*$|^shape: \(([\d_]+), \d+\)$|^# A tibble: ([\d,]+) `)
	// footer matches psql's timing, and the last line of a pandas series.
	footer   = text.Pattern(`^Time: [\d.,]+ ms|^(Name: .*, )?dtype: \w+$`)
	typeName = text.Pattern(`^(<\w+>|[iuf](8|16|32|64|128)|u?int\d*|u?(tiny|small|big|huge)int|integer|float|double|decimal.*|varchar|str|bool(ean)?|null|"null"|(date|time)([^,;(\[]*|[^,;]*[(\[].*)|(list|array)\[.*|\w+\[\d*\])$`)

	numpyScalar = text.Pattern(`\b(?:np|numpy)\.\w+\(([^()\[]*)\)`)
	// rColumn and rRow match the labels of a matrix in R.
	rColumn = text.Pattern(`\[,(\d+)\]`)
	rRow    = text.Pattern(`^\s*\[(\d+),\]( +[^\s\]])`)
)

// strip returns a line without decoration, and what kind it is. The format is that of the
// table, if that has started.
func (d *decoration) strip(line []byte, f format) ([]byte, lineKind, error) {
	started := f.separator != 0
	if started && !d.framed && d.ruler == nil && isPlainRow(line) {
		return line, contentLine, nil
	}
	line = plainText(line)
	content := bytes.TrimLeft(line, " \t\"")
	switch {
	case f.rowLabels && f.separator == loose && string(bytes.TrimSpace(line)) == "---": // as data.table writes it
		return nil, 0, errRowsLeftOut
	case isRule(content) && !started && bytes.ContainsRune(content, '-'):
		d.ruler = rulerOf(line)
		return nil, decorationLine, nil
	case isRule(content) || bytes.HasPrefix(content, []byte("```")):
		return nil, decorationLine, nil
	}
	if isNote, err := d.readNote(bytes.TrimSpace(line)); isNote || err != nil {
		return nil, decorationLine, err
	}
	if comment, isComment := bytes.CutPrefix(content, []byte("#")); isComment && !spreadsheetError().Match(content) {
		return bytes.TrimSpace(comment), commentLine, nil
	}
	if err := checkEllipses(line, started); err != nil {
		return nil, 0, err
	}
	line = d.unframe(line, started)
	if !started && isTypes(line) {
		return nil, decorationLine, nil
	}
	return d.fillBlanks(line), contentLine, nil
}

// isPlainRow is a quick test for the usual row, which has no decoration.
func isPlainRow(line []byte) bool {
	hasDigit := false
	for _, c := range line {
		isDigit := '0' <= c && c <= '9'
		if !isDigit && c != ',' && c != ' ' && c != '\t' && c != ';' && c != '-' && c != '|' {
			return false
		}
		hasDigit = hasDigit || isDigit
	}
	return hasDigit
}

// plainText writes drawn lines in ASCII, NumPy's scalars as numbers, and the labels of R's
// matrices as those of its data frames.
func plainText(line []byte) []byte {
	if slices.ContainsFunc(line, func(c byte) bool { return c > unicode.MaxASCII }) {
		line = bytes.Map(plainRune, line)
	}
	if bytes.Contains(line, []byte("np.")) || bytes.Contains(line, []byte("numpy.")) {
		line = numpyScalar().ReplaceAll(line, []byte("$1"))
	}
	if bytes.Contains(line, []byte("[,")) {
		line = rColumn().ReplaceAll(line, []byte("V$1"))
	}
	if bytes.Contains(line, []byte(",]")) {
		line = rRow().ReplaceAll(line, []byte("$1$2"))
	}
	return line
}

func plainRune(r rune) rune {
	switch {
	case strings.ContainsRune("│┃┆┊║", r):
		return '|'
	case '─' <= r && r <= '╿': // Unicode's block for drawing boxes
		return '-'
	}
	return r
}

// isRule reports whether a line is blank, or only punctuation.
func isRule(line []byte) bool {
	return !bytes.ContainsFunc(line, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(",;:|\"-+=()[]\x1a", r) })
}

// readNote reports whether a line is the printer's remark on the table.
func (d *decoration) readNote(line []byte) (bool, error) {
	hasWord := func(word string) bool { return bytes.Contains(line, []byte(word)) }
	if !slices.ContainsFunc([]string{"row", "shown", "more", "omitted", "shape", "tibble", "Time", "dtype"}, hasWord) {
		return false, nil // sooner than the patterns would say
	}
	switch {
	case rowsOmitted().Match(line):
		return true, errRowsLeftOut
	case columnsOmitted().Match(line):
		return true, errColumnsLeftOut
	}
	parts := rowCount().FindSubmatch(line)
	if parts == nil {
		return footer().Match(line), nil
	}
	digits := strings.NewReplacer(",", "", "_", "").Replace(string(bytes.Join(parts[1:], nil)))
	count, _ := strconv.ParseInt(digits, 10, 32) // too many digits give the largest count
	d.statedRows += count
	return true, nil
}

func (d *decoration) checkCount(rows int64) error {
	if rows < d.statedRows {
		return fmt.Errorf("the print says that it has %s, but shows %s, so some are left out%s", text.Count(d.statedRows, "row"), text.Grouped(rows), printInFull)
	}
	return nil
}

func isEllipsis(field []byte) bool {
	switch string(field) {
	case "..", "...", "…", "·", "⋮", "⋯", "⋱":
		return true
	}
	return false
}

// checkEllipses refuses a line of nothing but ellipses, and a first row with one among its
// numbers. Beside words, an ellipsis is part of a title or of a note.
func checkEllipses(line []byte, started bool) error {
	if started && bytes.ContainsAny(line, digits) {
		return nil
	}
	fields := split(nil, line, loose)
	others := slices.DeleteFunc(slices.Clone(fields), isEllipsis)
	hasDots := len(others) < len(fields)
	switch {
	case hasDots && len(others) == 0:
		return errRowsLeftOut
	case hasDots && countWords(others) == 0 && !isBox(line):
		return errColumnsLeftOut
	}
	return nil
}

// unframe drops the bar at the start of a line in a frame.
func (d *decoration) unframe(line []byte, started bool) []byte {
	inner, hasFrame := bytes.CutPrefix(bytes.TrimSpace(line), []byte("|"))
	if !started {
		d.framed = hasFrame && bytes.HasSuffix(inner, []byte("|")) && !d.unframed
		d.unframed = d.unframed || !d.framed && bytes.ContainsRune(line, '|')
	}
	if d.framed && hasFrame {
		return inner
	}
	return line
}

// isTypes reports whether a line gives the type of each column.
func isTypes(line []byte) bool {
	fields := bytes.FieldsFunc(line, func(r rune) bool { return r == '|' || unicode.IsSpace(r) })
	return !slices.ContainsFunc(fields, func(field []byte) bool { return !typeName().Match(field) })
}

// rulerOf returns where the columns start under a rule such as "---  -  -", or else nil.
func rulerOf(rule []byte) (starts []int) {
	for i, c := range rule {
		if c != '-' && c != ' ' {
			return nil
		}
		if c == '-' && (i == 0 || rule[i-1] == ' ') {
			starts = append(starts, i)
		}
	}
	if len(starts) < 2 {
		return nil
	}
	return starts
}

// fillBlanks writes null in each column that a row leaves blank under the ruler. Between
// spaces, the fields after it would else move to the left.
func (d *decoration) fillBlanks(line []byte) []byte {
	if d.ruler == nil || len(split(nil, line, loose)) >= len(d.ruler) {
		return line
	}
	fields := make([][]byte, len(d.ruler))
	rest := line
	for i, start := range slices.Backward(d.ruler) {
		start = min(start, len(rest))
		if start > 0 && start < len(rest) && rest[start-1] != ' ' {
			return line // it does not follow the ruler
		}
		fields[i], rest = bytes.TrimSpace(rest[start:]), rest[:start]
		if len(fields[i]) == 0 {
			fields[i] = []byte("null")
		}
	}
	return slices.Concat(rest, bytes.Join(fields, []byte(" ")))
}

package dump

import (
	"bufio"
	"bytes"
	"errors"

	"github.com/sfccheck/sfccheck/internal/text"
)

// conversion matches calls whose brackets do not group anything.
var conversion = text.Pattern(`^(np\.\w+|(rec\.)?array|tensor|list|u?int\d*|BigInt)$`)

// A bracket is one that is open.
type bracket struct {
	label string
	// items counts what it holds so far, and groups those that are brackets without labels.
	items, groups int
}

// A walker follows the brackets and labels of some text.
type walker struct {
	tokenizer
	open []bracket
	// conversions holds, for each open call that groups nothing, the brackets round it.
	conversions []int
	// label is that of the value or bracket just returned.
	label, pending []byte
}

// next returns the next token that is no label or call. After closing, the bracket is still
// in open, until the following call.
func (w *walker) next(last tokenKind) (tokenKind, error) {
	if last == closing {
		w.open = w.open[:len(w.open)-1]
	}
	w.pending = w.pending[:0]
	for {
		kind, err := w.tokenizer.next()
		switch {
		case err != nil:
			return endOfText, err
		case kind == label:
			w.pending = append(w.pending[:0], w.word...)
		case kind == endOfLine && len(w.open) > 0:
		case len(w.open)+len(w.conversions) > 32:
			return endOfText, errors.New("brackets are nested deeper than the limit of 32")
		case kind == call && conversion().Match(w.word):
			w.conversions = append(w.conversions, len(w.open))
		case kind == closing && len(w.conversions) > 0 && w.conversions[len(w.conversions)-1] == len(w.open):
			w.conversions = w.conversions[:len(w.conversions)-1]
		case kind == closing && len(w.open) == 0:
			return endOfText, errors.New("this bracket closes nothing")
		case kind == endOfText && len(w.open) > 0:
			return endOfText, errors.New("the file ends within brackets, so it may have been cut short")
		case kind == call || kind == opening:
			w.count(true)
			w.open = append(w.open, bracket{label: string(w.label)})
			return opening, nil
		default:
			if kind == value {
				w.count(false)
			}
			return kind, nil
		}
	}
}

func (w *walker) count(isBracket bool) {
	w.label = append(w.label[:0], w.pending...)
	if len(w.open) == 0 {
		return
	}
	inner := &w.open[len(w.open)-1]
	inner.items++
	if isBracket && len(w.label) == 0 {
		inner.groups++
	}
}

// isArrayType reports whether the value just returned is the type that NumPy adds to an array.
func (w *walker) isArrayType() bool { return string(w.label) == "dtype" }

// walkHead returns a walker on the start of a dump.
func walkHead(head []byte) *walker {
	return &walker{tokenizer: tokenizer{r: bufio.NewReader(bytes.NewReader(head))}}
}

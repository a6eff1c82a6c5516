package text

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Unicode returns r's text as UTF-8 without a byte-order mark. It knows UTF-16
// and UTF-32 by their marks, and unmarked UTF-16 by its zero bytes. Anything
// else passes through unchanged.
func Unicode(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, _ := buffered.Peek(4) // an error comes again on the next read
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var wide encoding.Encoding
	switch {
	case starts("\xEF\xBB\xBF"):
		_, _ = buffered.Discard(3) // these bytes are in the buffer
		return buffered
	case starts("\xFF\xFE\x00\x00"), starts("\x00\x00\xFE\xFF"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xFF\xFE"), starts("\xFE\xFF"), len(head) == 4 && head[0] != 0 && head[1] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(head) == 4 && head[0] == 0 && head[1] != 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return buffered
	}
	return wide.NewDecoder().Reader(buffered)
}

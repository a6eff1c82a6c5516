package syntax

import (
	"cmp"
	"errors"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
)

// maxPieceBytes is about the most text that the parser gets at once. What it builds
// is some forty times as large, so a longer list goes to it in pieces.
const maxPieceBytes = 32 << 10

// parseTOML parses some text of the file, between a prefix and a suffix that make it
// a document. It reports a syntax error at its place in the file.
func (s *Document) parseTOML(log Log, start int, prefix, piece, suffix string) (document map[string]any, keys []toml.Key, ok bool) {
	meta, err := toml.Decode(prefix+piece+suffix, &document)
	if err == nil {
		return document, meta.Keys(), true
	}
	offset, message := start, err.Error()
	if syntax, isSyntax := errors.AsType[toml.ParseError](err); isSyntax {
		offset += min(max(0, syntax.Position.Start-len(prefix)), len(piece))
		message = syntax.Message
	}
	log.Report(s.syntaxFault(offset, message))
	return nil, nil, false
}

// parseValues parses runs of values that are separated by commas, and returns the nodes
// of them all. The place of a syntax error is right only for a single run.
func (s *Document) parseValues(log Log, runs ...span) ([]Node, bool) {
	length := 0
	for _, run := range runs {
		length += run.end - run.start + len(",")
	}
	b := nodeBuilder{s.toml, make([]int32, 0, length/2)}
	piece := make([]byte, 0, length)
	for _, run := range runs {
		piece, b.offsets = s.toml.appendPiece(piece, b.offsets, run)
		piece = append(piece, ',')
	}
	document, _, ok := s.parseTOML(log, runs[0].start, "v=[", string(piece[:len(piece)-1]), "\n]")
	if !ok {
		return nil, false
	}
	list, _ := document["v"].([]any)
	return b.nodes(list), true
}

// A shortList is the value of a key, and fits in one piece.
type shortList struct {
	node *Node
	span span
}

// parseAhead parses a list if it is short, and with it the next short lists: several to
// a piece, since each call of the parser has its own cost, and a few pieces at once.
// A piece with a syntax error stays unparsed.
func (s *Document) parseAhead(n *Node) {
	const piecesAtOnce = 8
	next, found := slices.BinarySearchFunc(s.shortLists, n.Offset, func(l shortList, offset int32) int { return cmp.Compare(l.node.Offset, offset) })
	if !found || next < s.parsedAhead {
		return
	}
	var others parallel.Group
	for piece := 1; piece <= piecesAtOnce && next < len(s.shortLists); piece++ {
		first := next
		for length := 0; next < len(s.shortLists) && length < maxPieceBytes; next++ {
			length += s.shortLists[next].span.end - s.shortLists[next].span.start
		}
		lists := s.shortLists[first:next]
		if next == len(s.shortLists) {
			s.parseTogether(lists)
		} else {
			others.Go(func() { s.parseTogether(lists) })
		}
	}
	others.Wait()
	s.parsedAhead = next
}

func (s *Document) parseTogether(lists []shortList) {
	runs := make([]span, len(lists))
	for i, l := range lists {
		runs[i] = l.span
	}
	nodes, _ := s.parseValues(silentLog{}, runs...)
	for i := 0; i < len(nodes) && len(nodes) == len(lists); i++ {
		lists[i].node.items = nodes[i].items
	}
}

// tomlNumeral matches TOML's integers and finite floats.
var tomlNumeral = regexp.MustCompile(`^(?:[+-]?(?:0|[1-9](?:_?\d)*)(?:\.\d(?:_?\d)*)?(?:[eE][+-]?\d(?:_?\d)*)?|0x[[:xdigit:]](?:_?[[:xdigit:]])*|0o[0-7](?:_?[0-7])*|0b[01](?:_?[01])*)$`)

// appendPiece appends the text of some values for the parser, and where each value
// starts, outer before inner. A number that may not fit in 64 bits becomes a 0, since
// its digits are read from the file. A table becomes the list of its values, or is emptied
// if it is malformed.
func (s scanner) appendPiece(piece []byte, offsets []int32, values span) ([]byte, []int32) {
	const mostSafeDigits = 15
	piece = append(piece, s[values.start:values.end]...)
	rewritten := piece[len(piece)-(values.end-values.start):]
	replace := func(value span, by string) {
		copy(rewritten[value.start-values.start:], by+strings.Repeat(" ", value.end-value.start-len(by)))
	}
	tables := 0 // that are open
	for i := s.skipBlank(values.start); i < values.end; i = s.skipBlank(i) {
		value := span{i, i + 1}
		switch s[i] {
		case ',', ']', '=':
			i++
			continue
		case '}':
			if tables > 0 {
				tables--
				replace(value, "]")
			}
			i++
			continue
		case '[':
		case '{':
			if _, wellFormed := s.inlineEntries(i); wellFormed {
				tables++
				replace(value, "[")
			} else if end, unclosed := s.valueEnd(i); unclosed < 0 {
				value.end = end
				replace(value, "{}")
			}
		default:
			value.end = s.scalarEnd(i)
			if equals := s.skipSpaces(value.end); tables > 0 && s.at(equals) == '=' { // it is a key
				replace(span{i, equals + 1}, "")
				i = equals + 1
				continue
			}
			written := string(s[i:value.end])
			mayOverflow := len(written) > mostSafeDigits || len(written) > len("1e99") && strings.ContainsAny(written, "eE")
			if mayOverflow && s[i] != '"' && tomlNumeral.MatchString(written) {
				replace(value, "0")
			}
		}
		offsets = append(offsets, int32(i))
		i = value.end
	}
	return piece, offsets
}

// A nodeBuilder joins the parser's values with the places that the scanner has noted.
type nodeBuilder struct {
	toml    scanner
	offsets []int32 // of the values still to come
}

func (b *nodeBuilder) nodes(values []any) []Node {
	nodes := make([]Node, len(values))
	for i, value := range values {
		n := &nodes[i]
		n.Offset, b.offsets = b.offsets[0], b.offsets[1:]
		switch value := value.(type) {
		case []any:
			n.Kind = List
			n.items = b.nodes(value)
			if b.toml[n.Offset] == '{' {
				*n = Node{Kind: Table, Offset: n.Offset, Table: b.toml.tableOf(int(n.Offset), n.items)}
			}
		case string:
			n.Kind, n.Text = String, value
		case int64, float64:
			n.Kind = Number
			n.Text = string(b.toml[n.Offset:b.toml.scalarEnd(int(n.Offset))])
		case bool:
			n.Kind = Boolean
		case map[string]any:
			n.Kind = Table
		default:
			n.Kind = Date
		}
	}
	return nodes
}

// pieces yields the items of a list that has not been parsed yet, a few at a time.
func (s *Document) pieces(log Log, items []span, stop int) iter.Seq[[]Node] {
	return func(yield func([]Node) bool) {
		for len(items) > 0 {
			count := 1
			for count < len(items) && items[count].end-items[0].start <= maxPieceBytes {
				count++
			}
			nodes := s.parsePiece(log, span{items[0].start, items[count-1].end})
			if !yield(nodes) || nodes[0].Kind == Unreadable {
				return
			}
			items = items[count:]
		}
		if s.toml.at(stop) != ']' {
			log.Report(s.syntaxFault(stop, "expected a value, a comma after one, or the list's closing bracket"))
			yield([]Node{{Kind: Unreadable, Offset: int32(stop)}})
		}
	}
}

// parsePiece returns at least one node. A list that is too long for a piece comes alone,
// and stays unparsed.
func (s *Document) parsePiece(log Log, values span) []Node {
	alone := Node{Kind: Unreadable, Offset: int32(values.start)}
	length := values.end - values.start
	switch {
	case length > maxPieceBytes && s.toml[values.start] == '[':
		alone.Kind = List
	case length > maxTokenBytes:
		log.Report(Fault{Offset: values.start, Message: "this value is longer than the limit of " + text.Count(maxTokenBytes, "byte")})
	default:
		if nodes, ok := s.parseValues(log, values); ok {
			return nodes
		}
	}
	return []Node{alone}
}

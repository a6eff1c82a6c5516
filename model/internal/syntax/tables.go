package syntax

import (
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A list may hold tables, in braces or under [[headers]]. The TOML library forgets the order of a
// table's keys, so one in braces reaches it as the list of its values.

// An inlineEntry is where a key and its value stand.
type inlineEntry struct{ key, value span }

// inlineEntries returns the entries of the table that opens at an offset. It reports false unless
// they are all of the form key = value, with commas between.
func (s scanner) inlineEntries(table int) (entries []inlineEntry, ok bool) {
	for i := s.skipBlank(table + 1); s.at(i) != '}'; {
		parts, equals := s.keyParts(i)
		if len(parts) != 1 || parts[0].start == parts[0].end || s.at(equals) != '=' {
			return nil, false
		}
		value := span{start: s.skipSpaces(equals + 1)}
		value.end, _ = s.valueEnd(value.start)
		entries = append(entries, inlineEntry{parts[0], value})
		i = s.skipBlank(value.end)
		if value.start == value.end || s.at(i) != ',' && s.at(i) != '}' {
			return nil, false
		}
		if s.at(i) == ',' {
			i = s.skipBlank(i + 1)
		}
	}
	return entries, true
}

// tableOf returns the table that opens at an offset, given the nodes of its values.
func (s scanner) tableOf(table int, values []Node) *Keys {
	entries, _ := s.inlineEntries(table)
	keys := &Keys{Entries: make([]Entry, len(entries))}
	for i, e := range entries {
		name := strings.ToLower(strings.Trim(string(s[e.key.start:e.key.end]), `"'`))
		keys.Entries[i] = Entry{key{name, int32(e.key.start)}, &values[i]}
	}
	return keys
}

// listHeader opens a further table of a list, at a header such as [[roots]].
func (p *parser) listHeader(start int) (end int, ok bool) {
	keys, end := p.key(start+2, ']')
	if keys == nil {
		return start, false
	}
	name, list := p.lookUp(p.Root, keys[0])
	if list == nil {
		list = &Node{Kind: List, Offset: keys[0].Offset, items: []Node{}}
		p.add(p.Root.Table, name, keys[0], list)
	}
	switch {
	case p.toml.at(end) != ']':
		p.log.Report(p.syntaxFault(end, "expected ]] after the key"))
	case list.items == nil:
		p.failAt(keys[0].Offset, "", "%s is given twice; the first is on line %d", text.Quote(keys[0].Name), p.line(list.Offset))
	default:
		p.current = newTable(int32(start))
		list.items = append(list.items, *p.current) // which shares the keys
		return end + 1, true
	}
	return start, false
}

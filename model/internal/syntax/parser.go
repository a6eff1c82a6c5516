package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Node is a TOML value with its place in the source. Numbers are kept as
// written, because the parser would round them to 64 bits.
type Node struct {
	Kind   Kind
	Offset int32
	Text   string
	// items is nil for a list that has not been parsed yet. Lists are parsed only as
	// they are decoded, so that no more than one piece of them is held as nodes.
	items []Node
	// Table is nil for a table within a list that is malformed.
	Table *Keys
}

// A Kind is a type of TOML value.
type Kind uint8

// The kinds.
const (
	Unreadable Kind = iota // a syntax error has been reported in its place
	Number
	String
	List
	Table
	Boolean
	Date
)

func (k Kind) String() string {
	return [...]string{"unreadable", "a number", "a string", "a list", "a table", "true or false", "a date"}[k]
}

// Keys is the content of a table.
type Keys struct {
	Entries  []Entry
	byName   map[string]*Node // nil for a table in braces within a list
	declared bool             // by a header or braces, not merely on the way to another key
	StrayKey bool             // it had a key that was misspelt or could not be read
}

// An Entry is a key with its value.
type Entry struct {
	key
	Value *Node
}

type key struct {
	Name   string
	Offset int32
}

func newTable(offset int32) *Node {
	return &Node{Kind: Table, Offset: offset, Table: &Keys{byName: map[string]*Node{}}}
}

// Field returns the value of one of the format's own keys, or nil.
func (n *Node) Field(name string) *Node {
	if n.Table == nil {
		return nil
	}
	if n.Table.byName != nil {
		return n.Table.byName[name]
	}
	if i := slices.IndexFunc(n.Table.Entries, func(e Entry) bool { return e.Name == name }); i >= 0 {
		return n.Table.Entries[i].Value
	}
	return nil
}

// A parser files the keys of a file in tables, and hands the TOML library one piece at a
// time. So it can go on after a syntax error, and one run reports them all.
type parser struct {
	*Document
	log     Log
	current *Node // the table that the last header opened
	keys    int   // filed so far
}

// Parse fills in s.Root, as far as faults allow. It reports false if the text is past a
// limit that keeps it from being parsed at all.
func (s *Document) Parse(log Log) (ok bool) {
	s.toml, ok = scan(s, log)
	if !ok {
		return false
	}
	s.Root = newTable(0)
	p := &parser{Document: s, log: log, current: s.Root}
	for i := s.toml.skipBlank(0); i < len(s.toml) && !log.Full() && p.keys <= s.dialect.MaxKeys; i = s.toml.skipBlank(i) {
		i = p.statement(i)
	}
	if p.keys > s.dialect.MaxKeys {
		log.Report(Fault{Message: s.dialect.TooManyKeys})
		s.Abandoned = true
	}
	return true
}

func (p *parser) failAt(offset int32, hint, format string, args ...any) {
	p.log.Report(Fault{int(offset), fmt.Sprintf(format, args...), hint})
}

// statement files a header, or a key with its value, and returns where to go on.
func (p *parser) statement(start int) int {
	var end int
	var ok bool
	if p.toml[start] == '[' {
		end, ok = p.header(start)
	} else {
		end, ok = p.keyValue(p.current, start)
	}
	if ok {
		end = p.toml.skipSpaces(end)
		if c := p.toml.at(end); c == 0 || c == '\n' || c == '#' {
			return end
		}
		p.log.Report(p.syntaxFault(end, "expected the end of the line"))
	}
	// What the broken statement would have defined must not be missed later.
	if p.toml[start] == '[' && startsStatement(p.content[start:p.toml.lineEnd(start)]) {
		p.loseHeader()
	}
	p.current.Table.StrayKey = true
	return p.toml.nextStatement(end)
}

// loseHeader sets aside the keys under a header that could not be read. Names
// cannot be resolved after that, so validation is called off.
func (p *parser) loseHeader() {
	p.current = newTable(0)
	p.Abandoned = true
}

func (p *parser) header(start int) (end int, ok bool) {
	if listHeaderStart.MatchString(p.content[start:min(start+100, len(p.content))]) {
		return p.listHeader(start)
	}
	if p.toml.at(start+1) == '[' && startsStatement(p.content[start:p.toml.lineEnd(start)]) {
		p.failAt(int32(start+2), "give each state a table of its own, such as [states.G]", "only roots and joins can be [[double-bracket]] tables")
		return start, false
	}
	keys, end := p.key(start+1, ']')
	if keys == nil {
		return start, false
	}
	p.current = p.descend(p.Root, keys)
	if last := keys[len(keys)-1]; p.current.Table.declared {
		p.failAt(last.Offset, "", "the table %s is declared twice", text.Quote(last.Name))
		p.current = newTable(last.Offset)
	}
	p.current.Table.declared = true
	return end, true
}

// key parses a dotted key and the mark that must follow it. It returns nil after an error.
func (p *parser) key(start int, mark byte) (keys []key, end int) {
	parts, next := p.toml.keyParts(start)
	switch {
	case len(parts) > maxNesting:
		p.failAt(int32(start), "", "this key has more parts than the limit of %d", maxNesting)
		return nil, start
	case next-start > maxTokenBytes:
		p.failAt(int32(start), "", "this key is longer than the limit of %s", text.Count(maxTokenBytes, "byte"))
		return nil, start
	case p.toml.at(next) != mark:
		p.log.Report(p.syntaxFault(next, fmt.Sprintf("expected %q after the key", mark)))
		return nil, start
	}
	for _, part := range parts {
		keys = append(keys, key{p.content[part.start:part.end], int32(part.start)})
	}
	// A bare part may be in any script, and is its own name. The parser has the others.
	needsParser := func(k key) bool { return k.Name == "" || k.Name[0] == '"' || k.Name[0] == '\'' }
	if !slices.ContainsFunc(keys, needsParser) {
		return keys, next + 1
	}
	_, parsed, ok := p.parseTOML(p.log, start, "", string(p.toml[start:next]), "=0")
	if !ok {
		return nil, start
	}
	for i, name := range parsed[len(parsed)-1] {
		if needsParser(keys[i]) {
			keys[i].Name = name
		}
	}
	return keys, next + 1
}

// lookUp returns the name under which a table files a key. The format's own
// keys match in any letter case; the names of states are taken as written.
func (p *parser) lookUp(in *Node, k key) (name string, value *Node) {
	name = k.Name
	if in != p.Root.Field("states") {
		name = strings.ToLower(strings.TrimSpace(name))
	}
	return name, in.Table.byName[name]
}

func (p *parser) add(in *Keys, name string, k key, value *Node) {
	in.byName[name] = value
	in.Entries = append(in.Entries, Entry{key{name, k.Offset}, value})
	p.keys++
}

// descend returns the table at the end of a dotted key, making it if need be.
func (p *parser) descend(in *Node, keys []key) *Node {
	for _, k := range keys {
		name, inner := p.lookUp(in, k)
		if inner == nil {
			inner = newTable(k.Offset)
			p.add(in.Table, name, k, inner)
		} else if inner.Table == nil {
			p.failAt(k.Offset, "", "%s is given twice; the first is on line %d", text.Quote(k.Name), p.line(inner.Offset))
			return newTable(k.Offset)
		}
		in = inner
	}
	return in
}

// keyValue files the value of a key in a table, and returns the value's end.
func (p *parser) keyValue(in *Node, start int) (end int, ok bool) {
	keys, afterKey := p.key(start, '=')
	if keys == nil {
		return start, false
	}
	last := keys[len(keys)-1]
	in = p.descend(in, keys[:len(keys)-1])
	start = p.toml.skipSpaces(afterKey)
	value := &Node{Kind: Unreadable, Offset: int32(start)}
	// The value gets its place first, for that decides how its own keys match.
	if name, earlier := p.lookUp(in, last); earlier == nil {
		p.add(in.Table, name, last, value)
	} else {
		p.failAt(last.Offset, "", "%s is given twice; the first is on line %d", text.Quote(last.Name), p.line(earlier.Offset))
	}

	end, unclosed := p.toml.valueEnd(start)
	switch {
	case unclosed >= 0:
		p.failAt(int32(unclosed), fmt.Sprintf(`add the missing "%c"`, closing[p.toml[unclosed]]), "this bracket is never closed")
		return start, false
	case end == start:
		p.log.Report(p.syntaxFault(start, "expected a value"))
		return start, false
	case p.toml[start] == '[':
		value.Kind = List
		if end-start <= maxPieceBytes {
			p.shortLists = append(p.shortLists, shortList{value, span{start, end}})
		}
		return end, true
	case p.toml[start] == '{':
		return end, p.inlineTable(value)
	}
	*value = p.parsePiece(p.log, span{start, end})[0]
	return end, value.Kind != Unreadable
}

var closing = map[byte]byte{'[': ']', '{': '}'}

// inlineTable files the keys between the braces at a node.
func (p *parser) inlineTable(n *Node) bool {
	*n = *newTable(n.Offset)
	n.Table.declared = true
	for i := p.toml.skipBlank(int(n.Offset) + 1); p.toml.at(i) != '}' && p.keys <= p.dialect.MaxKeys; {
		end, ok := p.keyValue(n, i)
		i = p.toml.skipBlank(end)
		if ok && p.toml.at(i) != ',' && p.toml.at(i) != '}' {
			p.log.Report(p.syntaxFault(i, "expected a comma, or the table's closing brace"))
			ok = false
		}
		if !ok {
			n.Kind = Unreadable
			return false
		}
		if p.toml.at(i) == ',' {
			i = p.toml.skipBlank(i + 1)
		}
	}
	return true
}

package model

import (
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A node is a TOML value with its place in the source. Numbers are kept as
// written, because a decoder would round them to 64 bits.
type node struct {
	kind    kind
	refused bool // a problem with it, or with something in it, has been reported
	offset  int32
	text    string
	items   []node
	table   *table
}

// A kind is a type of TOML value.
type kind uint8

const (
	unreadable kind = iota // a syntax error has been reported in its place
	aNumber
	aString
	aList
	aTable
	aBoolean
	aDate
)

func (k kind) String() string {
	return [...]string{"unreadable", "a number", "a string", "a list", "a table", "true or false", "a date"}[k]
}

type table struct {
	entries  []entry
	byName   map[string]*node
	declared bool // by a header or braces, not merely on the way to another key
	strayKey bool // it had a key that was misspelt or could not be read
}

type entry struct {
	key
	value *node
}

type key struct {
	name   string
	offset int32
}

func newTable(offset int32) *node {
	return &node{kind: aTable, offset: offset, table: &table{byName: map[string]*node{}}}
}

// field returns the value of one of the format's own keys, or nil.
func (n *node) field(name string) *node {
	if n.table == nil {
		return nil
	}
	return n.table.byName[name]
}

// A parser builds the nodes of a source from the expressions of go-toml.
type parser struct {
	*source
	toml    []byte
	log     *problemLog
	library unstable.Parser
	base    int   // the offset at which the library's input starts
	cursor  int   // the end of the last key, value or opening bracket
	current *node // the table that the last header opened
}

// parse fills in s.root. After a syntax error it resumes at the next line that
// starts a key or a table, so that one run reports them all.
func parse(s *source, toml []byte, log *problemLog) {
	s.root = newTable(0)
	p := &parser{source: s, toml: toml, log: log, current: s.root}
	for p.base < len(p.toml) && !log.full() {
		p.library.Reset(p.toml[p.base:])
		readUpTo := p.base
		for p.library.NextExpression() {
			readUpTo = p.expression(p.library.Expression())
		}
		err := p.library.Error()
		if err == nil {
			return
		}
		p.base = p.recoverFrom(err, readUpTo)
	}
}

func (p *parser) offset(n *unstable.Node) int32 { return int32(p.base) + int32(n.Raw.Offset) }

func (p *parser) written(n *unstable.Node) string {
	return p.text[p.offset(n):][:n.Raw.Length]
}

func (p *parser) failAt(offset int32, hint, format string, args ...any) {
	p.log.add(Problem{p.location(int(offset)), fmt.Sprintf(format, args...), hint})
}

// expression adds a header or a key with its value, and returns its offset.
func (p *parser) expression(e *unstable.Node) int {
	keys := p.keys(e)
	last := keys[len(keys)-1]
	switch e.Kind {
	case unstable.KeyValue:
		p.assign(p.current, e)
	case unstable.ArrayTable:
		p.failAt(keys[0].offset, "give each state a table of its own, such as [states.G]", "a model has no [[double-bracket]] tables")
		p.loseHeader()
	default:
		p.current = p.descend(p.root, keys)
		if p.current.table.declared {
			p.failAt(last.offset, "", "the table %s is declared twice", quote(last.name))
			p.current = newTable(last.offset)
		}
		p.current.table.declared = true
	}
	return int(keys[0].offset)
}

func (p *parser) keys(e *unstable.Node) []key {
	var keys []key
	for parts := e.Key(); parts.Next(); {
		part := parts.Node()
		name := p.written(part)
		if name[0] == '"' || name[0] == '\'' {
			name = string(part.Data)
		}
		keys, p.cursor = append(keys, key{name, p.offset(part)}), int(p.offset(part))+int(part.Raw.Length)
	}
	return keys
}

// lookUp returns the name under which a table files a key. The format's own
// keys match in any letter case; the names of states are taken as written.
func (p *parser) lookUp(in *node, k key) (name string, value *node) {
	name = k.name
	if in != p.root.field("states") {
		name = strings.ToLower(strings.TrimSpace(name))
	}
	return name, in.table.byName[name]
}

func (in *table) add(name string, k key, value *node) {
	in.byName[name] = value
	in.entries = append(in.entries, entry{key{name, k.offset}, value})
}

// descend returns the table at the end of a dotted key, making it if need be.
func (p *parser) descend(in *node, keys []key) *node {
	if len(keys) > maxNesting {
		p.failAt(keys[0].offset, "", "this key has more parts than the limit of %d", maxNesting)
		return newTable(keys[0].offset)
	}
	for _, k := range keys {
		name, inner := p.lookUp(in, k)
		if inner == nil {
			inner = newTable(k.offset)
			in.table.add(name, k, inner)
		} else if inner.table == nil {
			p.failAt(k.offset, "", "%s is given twice; the first is on line %d", quote(k.name), p.location(int(inner.offset)).Line)
			return newTable(k.offset)
		}
		in = inner
	}
	return in
}

// assign files the value of a key-value expression in a table.
func (p *parser) assign(in *node, e *unstable.Node) {
	keys := p.keys(e)
	last := keys[len(keys)-1]
	in = p.descend(in, keys[:len(keys)-1])
	value := new(node)
	// The value gets its place first, for that decides how its own keys match.
	if name, earlier := p.lookUp(in, last); earlier == nil {
		in.table.add(name, last, value)
	} else {
		p.failAt(last.offset, "", "%s is given twice; the first is on line %d", quote(last.name), p.location(int(earlier.offset)).Line)
	}
	p.fill(value, e.Value())
}

func (p *parser) fill(n *node, value *unstable.Node) {
	if value.Kind != unstable.Array {
		n.offset = p.offset(value)
		p.cursor = int(n.offset) + int(value.Raw.Length)
	}
	switch value.Kind {
	case unstable.Integer, unstable.Float:
		n.kind, n.text = aNumber, string(value.Data)
	case unstable.String:
		n.kind, n.text = aString, string(value.Data)
	case unstable.Bool:
		n.kind = aBoolean
	case unstable.InlineTable:
		*n, p.cursor = *newTable(n.offset), int(n.offset)
		n.table.declared = true
		for entries := value.Children(); entries.Next(); {
			p.assign(n, entries.Node())
		}
	case unstable.Array:
		n.kind, n.offset = aList, p.nextBracket()
		count := 0
		for items := value.Children(); items.Next(); {
			count++
		}
		n.items = make([]node, count)
		for i, items := 0, value.Children(); items.Next(); i++ {
			p.fill(&n.items[i], items.Node())
		}
	default:
		n.kind = aDate
	}
}

// nextBracket finds where a list opens, which the library does not keep. Only
// punctuation and comments can lie between the cursor and there.
func (p *parser) nextBracket() int32 {
	for ; p.toml[p.cursor] != '['; p.cursor++ {
		if p.toml[p.cursor] == '#' {
			p.cursor += untilLineEnd(p.text[p.cursor:])
		}
	}
	p.cursor++
	return int32(p.cursor - 1)
}

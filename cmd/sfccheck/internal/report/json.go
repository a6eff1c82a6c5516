package report

import (
	"bytes"
	"encoding/json"
	"io"
	"math/big"
	"strings"
)

// jsonFormat is the version of every JSON document that sfccheck prints.
const jsonFormat = 1

// An object is a JSON object whose members keep their order.
type object[T any] []member[T]

type member[T any] struct {
	name  string
	value T
}

// MarshalJSON implements json.Marshaler.
func (o object[T]) MarshalJSON() ([]byte, error) {
	if o == nil {
		return []byte("null"), nil
	}
	out := []byte{'{'}
	for i, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, jsonString(m.name)...), ':'), value...)
	}
	return append(out, '}'), nil
}

// named pairs names with values. It is null if there are no values.
func named[T any](names []string, values []T) (o object[T]) {
	for i, value := range values {
		o = append(o, member[T]{names[i], value})
	}
	return o
}

func jsonString(s string) []byte {
	quoted, _ := json.Marshal(s) // every string has an encoding
	return quoted
}

// exactInDouble is the largest integer up to which JSON readers keep them all.
const exactInDouble = 1 << 53

// An integer is a JSON number, or a string where readers would round it.
type integer struct{ *big.Int }

// MarshalJSON implements json.Marshaler.
func (n integer) MarshalJSON() ([]byte, error) {
	switch {
	case n.Int == nil:
		return []byte("null"), nil
	case n.Cmp(big.NewInt(exactInDouble)) > 0:
		return jsonString(n.String()), nil
	}
	return []byte(n.String()), nil
}

// WriteJSON writes a document and a line break. The members of its objects, down
// to the given depth, get a line each; with depth 0 it is one line.
func WriteJSON[Document any](w io.Writer, document Document, depth int) error {
	compact, err := json.Marshal(document)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	var broken []bool // for each open bracket, whether its members get lines
	newLine := func() { out.WriteString("\n" + strings.Repeat("  ", len(broken))) }
	inString := false
	for i := 0; i < len(compact); i++ {
		c := compact[i]
		if !inString && (c == '}' || c == ']') {
			wasBroken := broken[len(broken)-1]
			broken = broken[:len(broken)-1]
			if wasBroken {
				newLine()
			}
		}
		out.WriteByte(c)
		switch {
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
			out.WriteByte(compact[i])
		case inString:
		case c == '{' || c == '[':
			opens := c == '{' && compact[i+1] != '}' || c == '[' && compact[i+1] == '{'
			broken = append(broken, opens && len(broken) < depth)
			if broken[len(broken)-1] {
				newLine()
			}
		case c == ',' && broken[len(broken)-1]:
			newLine()
		case (c == ',' || c == ':') && depth > 0:
			out.WriteByte(' ')
		}
	}
	out.WriteByte('\n')
	_, err = out.WriteTo(w)
	return err
}

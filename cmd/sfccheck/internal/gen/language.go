package gen

import (
	"fmt"
	"go/token"
	"regexp"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Language is one that code can be written in.
type Language string

// The languages.
const (
	C    Language = "c"
	Go   Language = "go"
	Rust Language = "rust"
)

var (
	identifier = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,63}$`)
	separators = regexp.MustCompile(`[^a-z0-9]+`)
)

// CheckPrefix returns an error unless a prefix can start the names in C or Rust, or
// name the package in Go.
func (l Language) CheckPrefix(prefix string) error {
	if !identifier.MatchString(prefix) || l == Go && token.IsKeyword(prefix) {
		return fmt.Errorf("%s cannot be a prefix: use up to 64 letters, digits and _, start with a letter, and avoid keywords", text.Quote(prefix))
	}
	if l == Go && (prefix == "init" || prefix == "documentation") {
		return fmt.Errorf("%s cannot be a prefix: Go allows no package of that name", prefix)
	}
	return nil
}

// defaultPrefix makes one from a model's name. A Rust file is a module, and needs none.
func (l Language) defaultPrefix(name string) string {
	prefix := strings.Trim(separators.ReplaceAllString(strings.ToLower(name), "_"), "_")
	switch l {
	case Rust:
		return ""
	case Go:
		prefix = strings.ReplaceAll(prefix, "_", "")
	case C:
	}
	if l.CheckPrefix(prefix) != nil || prefix == "main" || prefix == "init" {
		return "curve"
	}
	return prefix
}

// identifier returns the name of a table. In Go it starts as all private names there do,
// since the file may join a package of the user's.
func (l Language) identifier(prefix, name string) string {
	switch l {
	case C:
		return prefix + "_" + name + "_"
	case Rust:
		return strings.ToUpper(name)
	}
	var camel strings.Builder
	camel.WriteString("sfccheck")
	for word := range strings.SplitSeq(name, "_") {
		camel.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return camel.String()
}

func (l Language) integerType(signed bool, width int) string {
	name := fmt.Sprint("int", width)
	switch {
	case l == Rust && signed:
		return fmt.Sprint("i", width)
	case l == Rust:
		return fmt.Sprint("u", width)
	case !signed:
		name = "u" + name
	}
	if l == C {
		return name + "_t"
	}
	return name
}

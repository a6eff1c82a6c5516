package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/sfccheck/sfccheck/model"
)

func TestSchemaAgreesWithTheReader(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("model.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	verdicts := func(source string) (bySchema, byReader error) {
		var document map[string]any
		if _, err := toml.Decode(source, &document); err != nil {
			t.Fatal(err)
		}
		_, byReader = model.Read(strings.NewReader(source), "m.toml")
		return schema.Validate(document), byReader
	}

	slips := []string{
		"next", "nxet", "root =", "#", "k = 2", "k = 1", "points", "cells", "[0, 0]", `[0, "sqrt(3)"]`, "[0, 0]", "0", "cells = [[0", "cells = [[-1",
	}
	paths, _ := filepath.Glob("../../examples/*.toml")
	refused := 0
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source := regexp.MustCompile(`#.*`).ReplaceAllString(string(content), "")
		if bySchema, byReader := verdicts(source); bySchema != nil || byReader != nil {
			t.Errorf("%s: %v, %v", path, bySchema, byReader)
		}
		for slip := range slices.Chunk(slips, 2) {
			if !strings.Contains(source, slip[0]) {
				continue
			}
			if bySchema, byReader := verdicts(strings.Replace(source, slip[0], slip[1], 1)); bySchema == nil || byReader == nil {
				t.Errorf("%s with %s for %s: %v, %v", path, slip[1], slip[0], bySchema, byReader)
			}
			refused++
		}
	}
	if refused < 10 {
		t.Errorf("only %d slips were tried", refused)
	}
}

package main

import (
	_ "embed" // for the schema

	"github.com/urfave/cli/v2"
)

//go:embed model.schema.json
var modelSchema string

func schemaCommand() *cli.Command {
	return printingCommand(&cli.Command{
		Name:  "schema",
		Usage: "print the JSON Schema of model files, for editors",
		Description: "Editors that use Taplo or Tombi read it if a model's first line is\n#:schema ./model.schema.json\n\n" +
			"Example: sfccheck schema > model.schema.json",
	}, func(*cli.Context) (string, error) { return modelSchema, nil })
}

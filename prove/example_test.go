package prove_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"

	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/prove"
)

func Example() {
	ctx := context.Background()
	f, err := hilbert.NewFinder(ctx, 2)
	if err != nil {
		log.Fatal(err)
	}
	file, err := os.ReadFile("testdata/curves.wasm")
	if err != nil {
		log.Fatal(err)
	}
	module, err := prove.ReadModule(ctx, bytes.NewReader(file), "curves.wasm")
	if err != nil {
		log.Fatal(err)
	}

	for _, call := range []string{"position = encode(level, x, y)", "position = encode_but_one(level, x, y)"} {
		claim, err := prove.NewClaim(f, module, call, 30, 32, prove.Options{})
		if err != nil {
			log.Fatal(err)
		}
		report, err := claim.Prove(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report.Verdict)
		if report.Verdict == prove.Wrong {
			fmt.Println(report.WrongInputs, "input of level", report.Counterexample.Level, report.Counterexample.Inputs)
		}
	}
	// Output:
	// proved
	// wrong
	// 1 input of level 32 [{x 2718281828} {y 314159265}]
}

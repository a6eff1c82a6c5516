package checker_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/model"
)

func ExampleVerify() {
	m, err := model.ReadFile("../examples/hilbert-2d-local.toml")
	if err != nil {
		log.Fatal(err)
	}
	report := checker.Verify(context.Background(), m)
	fmt.Println(report.Verdict, "with", report.Soundness, "tables")
	for name, condition := range report.Conditions() {
		if condition.Status == checker.Fail {
			for _, cell := range condition.Witness.Cells {
				fmt.Println(name, "witness at path", cell.Path)
			}
		}
	}
	// Output:
	// irregular with unsound tables
	// R1 witness at path [0]
	// R1 witness at path [1]
	// R1 witness at path [1]
	// R1 witness at path [2]
}

func ExamplePolicy_Judge() {
	m, err := model.ReadFile("../examples/morton-2d.toml")
	if err != nil {
		log.Fatal(err)
	}
	report := checker.Verify(context.Background(), m)
	policy := checker.Policy{Required: []checker.PropertyName{checker.Covers, checker.Continuous}}
	judgement := policy.Judge(report)
	fmt.Println(report.Verdict, judgement.Status)
	fmt.Println(judgement.Required[checker.Continuous].Message)
	// Output:
	// regular fail
	// the curve jumps: it leaves cell 0 of level 1 at (1/2, 1/2), but enters cell 1 of level 1 at (1/2, 0)
}

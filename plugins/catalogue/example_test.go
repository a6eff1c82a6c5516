package catalogue_test

import (
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

func ExampleModel() {
	m, err := catalogue.Model("meurthe")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Branching(), "children,", len(m.States()), "states")

	_, err = catalogue.Model("meurth")
	fmt.Println(err)
	// Output:
	// 9 children, 8 states
	// the catalogue has no curve "meurth"; did you mean "meurthe"?
}

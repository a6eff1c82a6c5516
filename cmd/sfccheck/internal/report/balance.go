package report

import (
	"fmt"
	"io"
	"math/big"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
)

// BalanceText words whether leaves are balanced.
func BalanceText(w io.Writer, r *audit.BalanceReport, touching bool) error {
	where := choose(touching, "touch", "meet across a facet")
	if r.Pair == nil {
		_, err := fmt.Fprintf(w, "balanced: of the %s, no two that %s differ by more than one level\n", text.Count(r.Leaves, "cell"), where)
		return err
	}
	p := &page{}
	fmt.Fprintf(p, "not balanced: these leaves %s, and differ by %d levels\n", where, r.Pair[1].Level-r.Pair[0].Level)
	for _, leaf := range r.Pair {
		fmt.Fprintf(p, "  %s: cell %d of level %d\n", leaf.Place, leaf.Position, leaf.Level)
	}
	fmt.Fprintln(p, "--balance prints the coarsest refinement that is balanced.")
	return p.writeTo(w)
}

// BalanceJSON writes the same as one JSON object.
func BalanceJSON(w io.Writer, model string, r *audit.BalanceReport) error {
	type leaf struct {
		Line     int     `json:"line"`
		Level    int     `json:"level"`
		Position integer `json:"position"`
	}
	var pair []leaf
	for _, l := range r.Pair {
		pair = append(pair, leaf{l.Line, l.Level, integer{new(big.Int).SetUint64(l.Position)}})
	}
	return WriteJSON(w, struct {
		Format   int    `json:"format"`
		Model    string `json:"model"`
		Balanced bool   `json:"balanced"`
		Count    int    `json:"count"`
		Pair     []leaf `json:"pair,omitempty"`
	}{jsonFormat, model, r.Pair == nil, r.Leaves, pair}, 2)
}

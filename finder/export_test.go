package finder

import "strings"

// StrategyOf names the methods that a level has chosen.
func StrategyOf(l *Level) string {
	s := l.strategy
	return strings.Join([]string{
		[...]string{stateByParity: "parity", stateFromRoot: "from root", stateByRootAndParity: "root and parity"}[s.states],
		[...]string{nearByCellState: "cell's state", nearByBlockState: "block's state"}[s.near],
		[...]string{farByClimb: "climb", farByBlockLookup: "block look-up", farByCoordinates: "coordinates"}[s.far],
		[...]string{climbPlain: "plain", climbWithHistory: "history", climbWithGroup: "group", climbPalindrome: "palindrome"}[s.climb],
		[...]string{fillByCursor: "cursor", fillByTemplate: "template"}[s.fill],
	}, ", ")
}

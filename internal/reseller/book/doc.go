// Package book keeps a reseller's spreadsheet and Google in step.
//
// For each cell, one function (compare, in verdict.go) looks at three values: the file's, the ancestor on which the
// file and Google last agreed, and Google's.
//
//	ancestor  file  Google
//	   30      40     30     edited: the goal gets seats = 40
//	   30      30     35     changed at Google: nothing is written, and a pull brings 35
//	   30      40     35     edited and changed: the goal gets seats = 40, and the write is marked
//	   30      35     35     edited to match: accepted, with no write
//
// The ancestor comes from one of two places, whichever is later. An apply stores what was typed in the state, as
// an Entry. A pull cannot reach the state, so it leaves a Record in the row. An old copy of the file carries its
// own old record, so its stale cells are no edits.
//
// A goal holds only the edited cells. The planners of subscription and customer turn it into writes. Compare, Adopt
// and Pull are pure, while Refresh and Apply call Google. Nothing here knows Terraform or files.
package book

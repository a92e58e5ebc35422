package embedding

import (
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
)

// GraphOf returns a table as a graph: each record is a node, each column a
// predicate, and each cell that is not missing a literal.
func GraphOf(table *records.Table) *records.Graph {
	graph := &records.Graph{Nodes: int32(table.Len()), Predicates: slices.Sorted(slices.Values(table.ColumnNames()))}
	var literals records.TextsBuilder
	for predicate, name := range graph.Predicates {
		column, first := table.Column(name), int32(literals.Texts().Len())
		for code := range int32(column.Values.Len()) {
			literals.Add(column.Values.At(code))
		}
		for record, code := range column.Codes {
			if code != 0 {
				graph.Attributes = append(graph.Attributes, records.Triple{Subject: int32(record), Predicate: int32(predicate), Object: first + code})
			}
		}
	}
	graph.Literals = literals.Texts()
	return graph
}

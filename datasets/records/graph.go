package records

// A Graph is what a table's records are connected to: the statements of a
// knowledge graph, without those that give the truth away. Node r is record r
// of the table; the other resources follow.
//
// Its numbering and order depend only on what it says, never on the order in
// which it was read, and it holds no triple twice.
type Graph struct {
	// Nodes counts the resources, the records among them.
	Nodes int32
	// Predicates are IRIs, or the names of columns, sorted.
	Predicates []string
	// Literals are the texts of the attributes.
	Literals Texts
	// Relations join two nodes.
	Relations []Triple
	// Attributes join a node to a literal: their Object indexes Literals.
	Attributes []Triple
}

// A Triple is one statement of a [Graph]. Predicate indexes its Predicates.
type Triple struct{ Subject, Predicate, Object int32 }

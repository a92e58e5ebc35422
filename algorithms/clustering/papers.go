package clustering

// The papers that several algorithms share.
const (
	nentwig = `Nentwig, "Scalable Data Integration for Linked Data"`
	baas    = `Baas, Dastani and Feelders, "Entity Matching in Digital Humanities Knowledge Graphs"`
)

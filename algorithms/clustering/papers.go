package clustering

// The papers that several algorithms share.
const (
	nentwig     = `Nentwig, "Scalable Data Integration for Linked Data"`
	saeedi      = `Saeedi, Peukert and Rahm, "Comparative Evaluation of Distributed Clustering Schemes for Multi-source Entity Resolution"`
	hassanzadeh = `Hassanzadeh, Chiang, Lee and Miller, "Framework for Evaluating Clustering Algorithms in Duplicate Detection"`
)

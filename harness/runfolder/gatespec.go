package runfolder

// GateSpec is a study's gate block.
type GateSpec struct {
	Metrics    []string `json:"metrics,omitempty" doc:"The columns that may not get worse; precision, recall, f1, bcubed_f1, cluster_f1 and blocking_recall unless given."`
	Tolerance  float64  `json:"tolerance,omitempty" min:"0" doc:"How much worse a metric may get; 0 unless given."`
	TimeMargin *float64 `json:"time_margin,omitempty" min:"0" doc:"The share by which a trial may get slower; 0.2 unless given."`
}

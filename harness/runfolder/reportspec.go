package runfolder

// ReportSpec is a study's report block.
type ReportSpec struct {
	Records *bool `json:"records,omitempty" doc:"False keeps every record's values and id out of the run folder and the log."`
}

// KeepsRecords reports whether records may appear in what a run writes.
func (s ReportSpec) KeepsRecords() bool { return s.Records == nil || *s.Records }

// Check holds the block against the axes and result columns of its study.
func (s ReportSpec) Check(_ []Axis, _ []string) error { return nil }

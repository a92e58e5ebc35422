package harness

import (
	"os"
	"regexp"
	"runtime"

	"github.com/erlab-go/erlab/harness/runfolder"
)

var modelName = regexp.MustCompile(`(?m)^model name\s*: (.*)$`)

func thisMachine() runfolder.Machine {
	m := runfolder.Machine{OS: runtime.GOOS, Arch: runtime.GOARCH, CPU: os.Getenv("PROCESSOR_IDENTIFIER"), Cores: runtime.GOMAXPROCS(0)}
	// Only Linux has this file, and only Windows that variable.
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := modelName.FindSubmatch(info); match != nil {
		m.CPU = string(match[1])
	}
	return m
}

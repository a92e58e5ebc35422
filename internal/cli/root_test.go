package cli

import (
	"bytes"
	"strings"
	"testing"
)

// erlab runs the command line in this process.
func erlab(args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	code = Main(args, &out, &errs)
	return out.String(), errs.String(), code
}

func TestUnknownFlagIsBadUsage(t *testing.T) {
	stdout, stderr, code := erlab("--bogus")
	if code != 2 || stdout != "" || !strings.Contains(stderr, "--bogus") {
		t.Errorf("exit %d, stdout %q, stderr %q", code, stdout, stderr)
	}
}

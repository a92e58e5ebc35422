// Package fakes3 is an S3 server for tests that is not AWS's: like many such
// stores, it refuses the checksums that AWS's clients add by default.
package fakes3

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

// Bucket is the one bucket that a server has.
const Bucket = "blobs"

// Env keeps AWS's client from the user's settings and from any metadata service.
var Env = []string{
	"AWS_ACCESS_KEY_ID=test", "AWS_SECRET_ACCESS_KEY=test", "AWS_SESSION_TOKEN=", "AWS_REGION=test", "AWS_EC2_METADATA_DISABLED=true",
	"AWS_CONFIG_FILE=" + os.DevNull, "AWS_SHARED_CREDENTIALS_FILE=" + os.DevNull, "AWS_PROFILE=",
	"AWS_ENDPOINT_URL=", "AWS_ENDPOINT_URL_S3=", "AWS_REQUEST_CHECKSUM_CALCULATION=",
}

// Setenv gives a test's own process the [Env].
func Setenv(t testing.TB) {
	for _, setting := range Env {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
}

// New returns the handler of a server, and its objects.
func New() (http.Handler, *s3mem.Backend) {
	objects := s3mem.New()
	_ = objects.CreateBucket(Bucket) // it fails only for a name that is taken
	server := gofakes3.New(objects).Server()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name := range r.Header {
			if name = strings.ToLower(name); r.Method != http.MethodGet && (strings.Contains(name, "checksum") || name == "x-amz-trailer") {
				http.Error(w, "<Error><Code>InvalidArgument</Code><Message>unsupported header "+name+"</Message></Error>", http.StatusBadRequest)
				return
			}
		}
		if !strings.Contains(r.Header.Get("Authorization"), "Credential=test/") {
			http.Error(w, "<Error><Code>AccessDenied</Code></Error>", http.StatusForbidden)
			return
		}
		server.ServeHTTP(w, r)
	}), objects
}

package bucket_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/bucket"
	"github.com/erlab-go/erlab/runners/internal/toy"
)

// mockS3 returns the URL of a bucket on loopback, and its objects by path.
func mockS3(t *testing.T) (string, *sync.Map) {
	for name, value := range map[string]string{
		"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_EC2_METADATA_DISABLED": "true",
		"AWS_CONFIG_FILE": os.DevNull, "AWS_SHARED_CREDENTIALS_FILE": os.DevNull, "AWS_PROFILE": "",
	} {
		t.Setenv(name, value)
	}
	objects := new(sync.Map)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		object, found := objects.Load(r.URL.Path)
		switch {
		case !strings.Contains(r.Header.Get("Authorization"), "Credential=test/") || !strings.HasPrefix(r.URL.Path, "/blobs/"):
			http.Error(w, "<Error><Code>AccessDenied</Code></Error>", http.StatusForbidden)
		case r.Method == http.MethodPut:
			if body, err := io.ReadAll(r.Body); err == nil {
				objects.Store(r.URL.Path, body)
			}
		case !found:
			http.Error(w, "<Error><Code>NoSuchKey</Code></Error>", http.StatusNotFound)
		case r.Method == http.MethodDelete:
			objects.Delete(r.URL.Path)
		default:
			_, _ = w.Write(object.([]byte))
		}
	}))
	t.Cleanup(server.Close)
	return "s3://blobs/study?region=test&use_path_style=true&endpoint=" + server.URL, objects
}

func open(t *testing.T, location string) *runners.Store {
	store, err := bucket.OpenStore(t.Context(), location, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	return store
}

func TestS3(t *testing.T) {
	location, objects := mockS3(t)
	ctx, key := t.Context(), runners.NewKey("k")
	writer, reader := open(t, location), open(t, location)
	if _, err := runners.Get(ctx, reader, key, toy.Decode); !errors.Is(err, runners.ErrMissing) {
		t.Errorf("before it is written: %v", err)
	}
	if err := writer.Put(ctx, key, toy.Number(42)); err != nil {
		t.Fatal(err)
	}
	if n, err := runners.Get(ctx, reader, key, toy.Decode); n != 42 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
	path := "/blobs/study/" + string(key)
	object, found := objects.Load(path)
	if !found {
		t.Fatalf("nothing at %s", path)
	}
	if objects.Store(path, object.([]byte)[:20]); reader.Has(ctx, key) {
		t.Error("a damaged object counts")
	}
	if err := errors.Join(writer.Delete(ctx, key), writer.Delete(ctx, key)); err != nil {
		t.Error(err)
	}
	if _, found := objects.Load(path); found {
		t.Error("not deleted")
	}
}

type broken struct{ toy.Number }

func (broken) Encode(io.Writer) error { return errors.New("cannot encode") }

func TestFailedWritesLeaveNothing(t *testing.T) {
	location, objects := mockS3(t)
	if err := open(t, location).Put(t.Context(), "k", broken{}); err == nil {
		t.Error("no error")
	}
	objects.Range(func(path, _ any) bool { t.Errorf("%s was published", path); return true })
	denied := open(t, strings.Replace(location, "s3://blobs", "s3://other", 1))
	if err := denied.Put(t.Context(), "k", toy.Number(1)); !errors.Is(err, runners.ErrBlobs) || !strings.Contains(err.Error(), "AccessDenied") {
		t.Errorf("a denied write: %v", err)
	}
}

func TestUnknownScheme(t *testing.T) {
	if _, err := bucket.OpenStore(t.Context(), "gs://x", 0); err == nil || !strings.Contains(err.Error(), "s3://") {
		t.Error(err)
	}
}

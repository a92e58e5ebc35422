package bucket_test

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/internal/sys/testenv/fakes3"
	"github.com/erlab-go/erlab/runners"
)

type raw []byte

func (r raw) Size() int64 { return int64(len(r)) }

func (r raw) Encode(w io.Writer) error {
	_, err := w.Write(r)
	return err
}

func TestAStoreThatIsNotAWS(t *testing.T) {
	fakes3.Setenv(t)
	handler, objects := fakes3.New()
	// Over TLS the client frames its checksums in another way.
	plain, secure := httptest.NewServer(handler), httptest.NewTLSServer(handler)
	defer plain.Close()
	defer secure.Close()
	authority := filepath.Join(t.TempDir(), "ca.pem")
	if err := os.WriteFile(authority, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("AWS_CA_BUNDLE", authority)
	t.Setenv("AWS_ENDPOINT_URL_S3", secure.URL)
	inParts := make(raw, 17<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(inParts)

	for i, query := range []string{"&endpoint=" + plain.URL, ""} {
		location := fmt.Sprintf("s3://%s/%d?use_path_style=true%s", fakes3.Bucket, i, query)
		for key, value := range map[runners.Key]raw{"small": raw("abc"), "large": inParts} {
			if err := open(t, location).Put(t.Context(), key, value); err != nil {
				t.Fatal(err)
			}
			got, err := runners.Get(t.Context(), open(t, location), key, func(r io.Reader) (raw, error) { return io.ReadAll(r) })
			if _, absent := objects.HeadObject(fakes3.Bucket, fmt.Sprintf("%d/%s", i, key)); err != nil || absent != nil || !bytes.Equal(got, value) {
				t.Errorf("%s of %s: %d bytes, %v, %v", key, location, len(got), err, absent)
			}
		}
		err := open(t, location+"&request_checksum_calculation=when_supported").Put(t.Context(), "asked", raw("abc"))
		if !strings.Contains(fmt.Sprint(err), "unsupported header") {
			t.Errorf("with checksums asked for: %v", err)
		}
	}
}

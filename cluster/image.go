package cluster

import (
	"archive/tar"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/ory/dockertest/v3/docker"
)

func (e *engine) hasImage(name string) bool {
	_, err := e.client.InspectImage(name)
	return err == nil
}

// scratchImage makes an image FROM scratch that holds a temporary folder and
// the files, which map paths in the image to paths here. It imports an archive:
// the builder would make the same, through containers that a kill could leak.
func (e *engine) scratchImage(ctx context.Context, name string, files map[string]string) error {
	archive, w := io.Pipe()
	defer archive.Close()
	go func() { w.CloseWithError(writeArchive(w, files)) }()
	repository, tag, _ := strings.Cut(name, ":")
	err := e.client.ImportImage(docker.ImportImageOptions{
		Repository: repository, Tag: tag, Source: "-", InputStream: archive, OutputStream: io.Discard, Context: ctx,
	})
	if err != nil {
		return fmt.Errorf("make the image %s: %w", name, err)
	}
	return nil
}

func writeArchive(w io.Writer, files map[string]string) error {
	archive := tar.NewWriter(w)
	if err := archive.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: "tmp/", Mode: 0o1777}); err != nil {
		return err
	}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if err := addFile(archive, strings.TrimPrefix(path, "/"), files[path]); err != nil {
			return err
		}
	}
	return archive.Close()
}

func addFile(archive *tar.Writer, name, source string) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if err := archive.WriteHeader(&tar.Header{Name: name, Mode: 0o755, Size: info.Size()}); err != nil {
		return err
	}
	_, err = io.Copy(archive, file)
	return err
}

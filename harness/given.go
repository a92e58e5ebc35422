package harness

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/internal/study"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/runners"
)

// givenLinks are links that come with a study, in the store.
type givenLinks struct {
	key      runners.Key
	count    int
	weighted bool
	// origin is "given" or "truth".
	origin, sha256 string
}

// givenLinks returns a trial's given links. They are read anew on every run, and
// named by their contents.
func (d *driver) givenLinks(ctx context.Context, t *study.Trial) (*givenLinks, error) {
	table, err := d.table(ctx, t)
	if err != nil {
		return nil, err
	}
	id := stage.Key("given "+string(table.key), struct {
		Links *study.Links
		Seed  uint64
	}{t.Links, t.LinksSeed})
	if known := d.given[id]; known != nil {
		return known, nil
	}
	if err := checkFiles(t.Files); err != nil {
		return nil, err
	}
	data, err := d.data(ctx, table)
	if err != nil {
		return nil, err
	}
	read, err := d.readLinks(ctx, t, &datasets.Dataset{Name: table.Name, Table: data.Table, Truth: data.Truth})
	if err != nil {
		return nil, dataError{err}
	}
	d.log.warn(d.log.screened("the links", read.Warnings...)...)
	d.log.note(d.log.screened("the links", read.Notes...)...)
	given := &givenLinks{count: len(read.Links), weighted: read.Weighted, origin: "given"}
	if t.Links.FromTruth != "" {
		given.origin = "truth"
		d.log.note("the links were made from the truth, so the scores say nothing about matching")
	}
	d.given[id] = given
	given.key, given.sha256, err = d.putByContent(ctx, &runfolder.LinkList{Links: read.Links})
	return given, err
}

func (d *driver) readLinks(ctx context.Context, t *study.Trial, dataset *datasets.Dataset) (*datasets.GivenLinks, error) {
	switch spec := t.Links; {
	case spec.FromTruth != "":
		links, err := spec.Make(dataset, t.LinksSeed)
		if err != nil {
			return nil, t.LinksPlace.Errorf("%w", err)
		}
		return &datasets.GivenLinks{Links: links}, nil
	case spec.Bundled:
		paths, err := datasets.BundledLinksInputs(ctx, t.Dataset.Catalog)
		if err == nil {
			_, err = d.hash(t.Dataset.Catalog, paths...)
		}
		if err != nil {
			return nil, t.LinksPlace.Errorf("%w", err)
		}
		return datasets.BundledLinks(ctx, t.Dataset.Catalog, dataset.Table)
	case spec.Repo != "":
		return d.readRepository(ctx, t, dataset)
	default:
		if _, err := d.hash("", spec.File); err != nil {
			return nil, err
		}
		return datasets.ReadLinks(spec.LinksSpec, dataset.Table)
	}
}

func (d *driver) readRepository(ctx context.Context, t *study.Trial, dataset *datasets.Dataset) (*datasets.GivenLinks, error) {
	if d.options.Repository == nil {
		return nil, errors.New("links from a repository need the erlab command, or Options.Repository")
	}
	q := t.Links.RepositoryQuery
	read, err := d.options.Repository(ctx, RepositoryQuery{q.Repo, q.Datasets, q.Frameworks, q.Agree}, dataset.Table)
	if err != nil {
		return nil, t.LinksPlace.Errorf("%w", err)
	}
	// The repository's bytes change with every import; the chosen links are the input.
	d.listed = append(d.listed, runfolder.Input{Path: "links from the repository", SHA256: contentHash(&runfolder.LinkList{Links: read.Links})})
	return read, nil
}

func contentHash(value runners.Value) string {
	sum := sha256.New()
	_ = value.Encode(sum) // A hash never fails to take bytes.
	return hex.EncodeToString(sum.Sum(nil))
}

func (d *driver) putByContent(ctx context.Context, value runners.Value) (key runners.Key, hash string, err error) {
	hash = contentHash(value)
	if key = stage.Key("content", hash); !d.store.Has(ctx, key) {
		err = d.store.Put(ctx, key, value)
	}
	return key, hash, err
}

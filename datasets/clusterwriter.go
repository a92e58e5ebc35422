package datasets

import (
	"io"
	"slices"
	"strings"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/format/tabular"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

var escapeSource = strings.NewReplacer(`\`, `\\`, ":", `\:`)

// ClusterName returns the name of the cluster whose first record, or center,
// is given: source:id, with a backslash before any colon or backslash in the
// source.
func ClusterName(table *records.Table, first int32) string {
	return escapeSource.Replace(table.SourceName(first)) + ":" + table.ID(first)
}

// WriteClusters writes source,id,cluster in record order. A record in several
// clusters has a row for each, in the order of the clustering.
func WriteClusters(to io.Writer, table *records.Table, clustering records.Clustering) error {
	return NewClusterWriter(table).Write(to, clustering)
}

// A ClusterWriter writes many clusterings of one table, as [WriteClusters]
// does. It is safe for concurrent use.
type ClusterWriter struct {
	table *records.Table
	// For each source: its field with the comma, and the start of a name.
	fields, names []string
	// plain says that no id or source needs quotes, which is usual.
	plain bool
}

// NewClusterWriter prepares to write clusterings of a table.
func NewClusterWriter(table *records.Table) *ClusterWriter {
	w := &ClusterWriter{table: table, plain: true}
	for _, source := range table.Sources {
		w.fields = append(w.fields, string(tabular.AppendField(nil, source, ','))+",")
		w.names = append(w.names, escapeSource.Replace(source)+":")
		w.plain = w.plain && !tabular.NeedsQuotes(source, ',')
	}
	for r := int32(0); w.plain && r < int32(table.Len()); r++ {
		w.plain = !tabular.NeedsQuotes(table.ID(r), ',')
	}
	return w
}

// Write writes one clustering. A record that is in no cluster has no row.
func (w *ClusterWriter) Write(to io.Writer, clustering records.Clustering) error {
	const flushAt = 1 << 16
	head, more := heads(clustering, w.table.Len())
	buffer := append(make([]byte, 0, flushAt+1024), "source,id,cluster\n"...)
	for r, first := range head {
		if r%64 == 0 {
			w.expect(head[r:min(r+64, len(head))])
		}
		if first >= 0 {
			buffer = w.appendRow(buffer, int32(r), first)
		}
		for ; len(more) > 0 && more[0].A == int32(r); more = more[1:] {
			buffer = w.appendRow(buffer, int32(r), more[0].B)
		}
		if len(buffer) >= flushAt {
			if _, err := to.Write(buffer); err != nil {
				return err
			}
			buffer = buffer[:0]
		}
	}
	_, err := to.Write(buffer)
	return err
}

// expect asks for the names of some heads, which lie anywhere in the table.
func (w *ClusterWriter) expect(heads []int32) {
	for _, head := range heads {
		prefetch.One(&w.table.Source[max(0, head)])
		prefetch.Text(w.table.ID(max(0, head)))
	}
}

// heads returns the record that names each record's first cluster, or -1, and
// as pairs in record order those that name its further clusters.
func heads(clustering records.Clustering, n int) (head []int32, more []records.Pair) {
	head = slices.Repeat([]int32{-1}, n)
	for c := range clustering.Len() {
		members := clustering.Cluster(c)
		for _, r := range members {
			if head[r] < 0 {
				head[r] = members[0]
			} else {
				more = append(more, records.Pair{A: r, B: members[0]})
			}
		}
	}
	slices.SortStableFunc(more, func(x, y records.Pair) int { return int(x.A - y.A) })
	return head, more
}

func (w *ClusterWriter) appendRow(line []byte, record, head int32) []byte {
	t := w.table
	line = append(line, w.fields[t.Source[record]]...)
	if w.plain {
		line = append(append(line, t.ID(record)...), ',')
		line = append(append(line, w.names[t.Source[head]]...), t.ID(head)...)
	} else {
		line = append(tabular.AppendField(line, t.ID(record), ','), ',')
		line = tabular.AppendField(line, w.names[t.Source[head]]+t.ID(head), ',')
	}
	return append(line, '\n')
}

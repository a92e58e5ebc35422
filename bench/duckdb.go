//go:build cgo

package main

import (
	"database/sql"
	"fmt"
	"runtime"
	"strings"
	"time"

	_ "github.com/duckdb/duckdb-go/v2"
)

// The records are read once, with only the columns needed and the key made
// beforehand; sorting them by key gains nothing. The join is a hash join on the
// key that drops the pairs within a source before it scores any.
const (
	readPersons = `
CREATE TABLE persons AS
SELECT id, CAST(substr(source, 2) AS TINYINT) AS source, name, surname, suburb, postcode,
       nullif(concat_ws(' ', left(name, %[1]d), left(surname, %[1]d)), '') AS key
FROM read_csv(?, header = true, all_varchar = true)`

	joinPersons = `
CREATE TABLE links AS
SELECT a, b, CAST(millionths AS INTEGER) AS millionths FROM (
  SELECT a.rowid AS a, b.rowid AS b, floor((%s) / (%s) * 1e6 + 0.5) AS millionths
  FROM persons a JOIN persons b ON a.key = b.key AND a.source < b.source)
WHERE millionths >= %d`

	listLinks = `
SELECT x.id, y.id, millionths FROM links JOIN persons x ON x.rowid = a JOIN persons y ON y.rowid = b`
)

var duckMeasures = map[string]string{
	"jaro-winkler": "jaro_winkler_similarity(a.%[1]s, b.%[1]s)",
	"levenshtein":  "1 - levenshtein(a.%[1]s, b.%[1]s) / greatest(strlen(a.%[1]s), strlen(b.%[1]s))",
}

func joinQuery(measure string) string {
	var sum, present []string
	for _, column := range personColumns {
		sum = append(sum, fmt.Sprintf("coalesce("+duckMeasures[measure]+", 0)", column))
		present = append(present, fmt.Sprintf("CAST(a.%[1]s IS NOT NULL AND b.%[1]s IS NOT NULL AS TINYINT)", column))
	}
	return fmt.Sprintf(joinPersons, strings.Join(sum, " + "), strings.Join(present, " + "), personThreshold)
}

func linkWithDuckDB(t task) (r result, err error) {
	db, err := sql.Open("duckdb", fmt.Sprintf("?threads=%d&preserve_insertion_order=false", runtime.GOMAXPROCS(0)))
	if err != nil {
		return r, err
	}
	defer db.Close()
	start := time.Now()
	if _, err := db.Exec(fmt.Sprintf(readPersons, t.Prefix), t.File); err != nil {
		return r, err
	}
	r.ReadSeconds = time.Since(start).Seconds()
	if _, err := db.Exec(joinQuery(t.Measure)); err != nil {
		return r, err
	}
	r.Seconds, r.PeakMB = time.Since(start).Seconds(), ownPeakMB()
	rows, err := db.Query(listLinks)
	if err != nil {
		return r, err
	}
	defer rows.Close()
	for rows.Next() {
		var a, b string
		var millionths int32
		if err := rows.Scan(&a, &b, &millionths); err != nil {
			return r, err
		}
		r.addLink(a, b, millionths)
	}
	return r, rows.Err()
}

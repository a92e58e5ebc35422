//go:build !cgo

package main

import "errors"

func linkWithDuckDB(task) (result, error) {
	return result{}, errors.New("DuckDB needs a C compiler, and CGO_ENABLED=1")
}

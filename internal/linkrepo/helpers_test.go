package linkrepo_test

import (
	"testing"

	"github.com/erlab-go/erlab/internal/linkrepo"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func view[T any](t testing.TB, repo *linkrepo.Repo, ask func(*linkrepo.View) (T, error)) (answer T) {
	t.Helper()
	must(t, repo.View(t.Context(), func(v *linkrepo.View) (err error) {
		answer, err = ask(v)
		return err
	}))
	return answer
}

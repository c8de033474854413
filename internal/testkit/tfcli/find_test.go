//go:build unix

package tfcli

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeExecutable(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// enterCheckout moves into a package of an empty checkout, on a machine with
// no Terraform, and returns the checkout's root.
func enterCheckout(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	writeExecutable(t, filepath.Join(root, "go.mod"), "")
	t.Chdir(filepath.Dir(writeExecutable(t, filepath.Join(root, "internal", "pkg", "pkg.go"), "")))
	t.Setenv(pathVariable, "")
	t.Setenv("PATH", t.TempDir())
	return root
}

func noFetch(context.Context, string) (string, error) {
	return "", errors.New("unexpected fetch")
}

func wantFound(t *testing.T, fetch fetcher, want string) {
	t.Helper()
	if got, err := find(t.Context(), fetch); err != nil || got != want {
		t.Fatalf("find() = %q, %v; want %q", got, err, want)
	}
}

func TestFindPrefersTheVariableToPath(t *testing.T) {
	root := enterCheckout(t)
	for _, name := range []string{"tofu", "terraform"} { // the second wins once both are there
		wantFound(t, noFetch, writeExecutable(t, filepath.Join(os.Getenv("PATH"), name), ""))
	}

	named := writeExecutable(t, filepath.Join(root, "terraform-1.8"), "")
	t.Setenv(pathVariable, "../../terraform-1.8")
	wantFound(t, noFetch, named)
}

func TestFindRejectsAWrongVariable(t *testing.T) {
	root := enterCheckout(t)
	writeExecutable(t, filepath.Join(os.Getenv("PATH"), "terraform"), "")
	for _, named := range []string{filepath.Join(root, "absent"), root} {
		t.Setenv(pathVariable, named)
		if got, err := find(t.Context(), noFetch); err == nil || !strings.Contains(err.Error(), pathVariable) {
			t.Errorf("with %s: find() = %q, %v; want an error that names the variable", named, got, err)
		}
	}
}

func TestFindFetchesOnceIntoTheCheckout(t *testing.T) {
	want := filepath.Join(enterCheckout(t), "bin", "terraform-"+pinnedVersion, "terraform")
	wantFound(t, func(_ context.Context, dir string) (string, error) {
		return writeExecutable(t, filepath.Join(dir, "terraform"), "whole"), nil
	}, want)
	wantFound(t, noFetch, want)
}

func TestFindKeepsNothingOfAFailedFetch(t *testing.T) {
	dir := filepath.Join(enterCheckout(t), "bin", "terraform-"+pinnedVersion)
	cutOff := errors.New("cut off")
	_, err := find(t.Context(), func(_ context.Context, dir string) (string, error) {
		writeExecutable(t, filepath.Join(dir, "terraform"), "half")
		return "", cutOff
	})
	if !errors.Is(err, cutOff) || !strings.Contains(err.Error(), pathVariable) {
		t.Errorf("error = %v; want the cause and the way out", err)
	}
	wantEmpty(t, dir)
}

func wantEmpty(t *testing.T, dir string) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		t.Errorf("%s holds %v, %v; want nothing", dir, entries, err)
	}
}

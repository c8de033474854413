// Package tfcli runs the real Terraform or OpenTofu CLI against a locally built provider,
// for the demo, the benchmark and tests.
package tfcli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/hashicorp/go-version"
	"github.com/hashicorp/hc-install/product"
	"github.com/hashicorp/hc-install/releases"
)

const (
	pinnedVersion = "1.11.4"
	pathVariable  = "TF_ACC_TERRAFORM_PATH"
)

// Find returns the absolute path of a Terraform executable: the one that
// TF_ACC_TERRAFORM_PATH names, else terraform or tofu on PATH, else a pinned
// release that it downloads, once, into the bin folder of the enclosing checkout.
func Find(ctx context.Context) (string, error) {
	return find(ctx, download)
}

// A fetcher puts the pinned Terraform into dir and returns its path.
type fetcher func(ctx context.Context, dir string) (string, error)

func find(ctx context.Context, fetch fetcher) (string, error) {
	if named := os.Getenv(pathVariable); named != "" {
		path, err := exec.LookPath(named)
		if err != nil {
			return "", fmt.Errorf("%s must name a Terraform executable: %w", pathVariable, err)
		}
		return filepath.Abs(path)
	}
	for _, name := range []string{"terraform", "tofu"} {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.Abs(path)
		}
	}
	path, err := pinned(ctx, fetch)
	if err != nil {
		return "", fmt.Errorf("found no terraform or tofu on PATH and could not fetch %s (install Terraform, or set %s): %w",
			pinnedVersion, pathVariable, err)
	}
	return path, nil
}

func pinned(ctx context.Context, fetch fetcher) (string, error) {
	root, err := CheckoutRoot()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(root, "bin", "terraform-"+pinnedVersion)
	path := filepath.Join(dir, product.Terraform.BinaryName())
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}

	// Fetch and then rename, so that neither an interrupted download nor one
	// in another process is taken for a whole executable.
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	staging, err := os.MkdirTemp(dir, "download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(staging)
	fetched, err := fetch(ctx, staging)
	if err != nil {
		return "", err
	}
	return path, os.Rename(fetched, path)
}

func download(ctx context.Context, dir string) (string, error) {
	release := releases.ExactVersion{
		Product:    product.Terraform,
		Version:    version.Must(version.NewVersion(pinnedVersion)),
		InstallDir: dir,
		Timeout:    10 * time.Minute, // The default of 30 s is too short for a slow link.
	}
	return release.Install(ctx)
}

// CheckoutRoot walks up to go.mod, because tests run in their package's folder.
func CheckoutRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", errors.New("the working directory is not inside a checkout")
		}
		dir = parent
	}
}

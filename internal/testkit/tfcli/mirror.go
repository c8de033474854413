package tfcli

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Source is the provider's address without a host, which each product fills in with its own registry.
const Source = "notion-rows/notion"

const (
	terraformRegistry = "registry.terraform.io"
	openTofuRegistry  = "registry.opentofu.org"
)

// mirrorVersion is not a pre-release, which Terraform selects only when a
// configuration asks for it exactly.
const mirrorVersion = "0.1.0"

// writeMirror makes a filesystem mirror of the provider under dir. It returns
// the path of a CLI configuration that installs from there and nowhere else.
func writeMirror(dir, provider string) (string, error) {
	// A copy, since Terraform rejects a provider that is rebuilt after init.
	executable, err := os.ReadFile(provider)
	if err != nil {
		return "", fmt.Errorf("reading the provider (make build writes it): %w", err)
	}
	mirror := filepath.Join(dir, "mirror")
	for _, registry := range []string{terraformRegistry, openTofuRegistry} {
		platform := filepath.Join(mirror, registry, Source, mirrorVersion, runtime.GOOS+"_"+runtime.GOARCH)
		if err := os.MkdirAll(platform, 0o755); err != nil {
			return "", err
		}
		if err := os.WriteFile(filepath.Join(platform, providerFile()), executable, 0o755); err != nil {
			return "", err
		}
	}

	config := filepath.Join(dir, "terraformrc")
	text := fmt.Appendf(nil, "provider_installation {\n  filesystem_mirror {\n    path = %q\n  }\n}\n", mirror)
	return config, os.WriteFile(config, text, 0o644)
}

func providerFile() string {
	if runtime.GOOS == "windows" {
		return "terraform-provider-notion.exe"
	}
	return "terraform-provider-notion"
}

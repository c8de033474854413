package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"

	"github.com/hashicorp/go-version"
)

// A CLI is one release of Terraform or OpenTofu.
type CLI struct {
	Path     string
	OpenTofu bool
	Version  *version.Version
}

// A Feature is something that only some releases have. It holds the first of each product, or "" for none.
type Feature struct{ Name, Terraform, OpenTofu string }

// The features that the provider uses and that a supported CLI may lack.
var (
	Identity = Feature{"resource identity", "1.12.0", "1.12.0"}
	Query    = Feature{"the query command", "1.14.0", ""}
	// QuotedKeys has the first release that was seen to have it.
	QuotedKeys = Feature{"quotes round the keys of a generated map of objects", "1.11.4", ""}
)

var versionLine = regexp.MustCompile(`(?m)^(Terraform|OpenTofu) v(\S+)`)

// Identify asks an executable what it is.
func Identify(ctx context.Context, path string) (CLI, error) {
	cmd := exec.CommandContext(ctx, path, "version")
	cmd.Env = append(os.Environ(), "CHECKPOINT_DISABLE=1")
	out, err := cmd.Output()
	if err != nil {
		return CLI{}, fmt.Errorf("%s version: %w", path, err)
	}
	match := versionLine.FindStringSubmatch(string(out))
	if match == nil {
		return CLI{}, fmt.Errorf("%s is neither Terraform nor OpenTofu: its version is %q", path, out)
	}
	release, err := version.NewVersion(match[2])
	return CLI{path, match[1] == "OpenTofu", release}, err
}

// Has reports whether the release has the feature.
func (c CLI) Has(feature Feature) bool {
	first := feature.Terraform
	if c.OpenTofu {
		first = feature.OpenTofu
	}
	return first != "" && c.Version.Core().GreaterThanOrEqual(version.Must(version.NewVersion(first)))
}

// Registry returns the host that a provider's source has when it names none.
func (c CLI) Registry() string {
	if c.OpenTofu {
		return openTofuRegistry
	}
	return terraformRegistry
}

func (c CLI) String() string {
	if c.OpenTofu {
		return "OpenTofu " + c.Version.String()
	}
	return "Terraform " + c.Version.String()
}

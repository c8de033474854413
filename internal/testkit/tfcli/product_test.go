//go:build unix

package tfcli

import (
	"path/filepath"
	"testing"
)

func TestIdentifyTellsProductsAndTheirFeatures(t *testing.T) {
	for line, want := range map[string]struct {
		registry        string
		identity, query bool
	}{
		"Terraform v1.8.5":      {terraformRegistry, false, false},
		"Terraform v1.12.0-rc1": {terraformRegistry, true, false},
		"Terraform v1.15.5":     {terraformRegistry, true, true},
		"OpenTofu v1.11.5":      {openTofuRegistry, false, false},
		"OpenTofu v1.15.0":      {openTofuRegistry, true, false},
	} {
		cli, err := Identify(t.Context(), writeExecutable(t, filepath.Join(t.TempDir(), "cli"), "#!/bin/sh\necho "+line+"\necho on linux_amd64\n"))
		if err != nil || cli.Registry() != want.registry || cli.Has(Identity) != want.identity || cli.Has(Query) != want.query {
			t.Errorf("%s is %v, %v; want %+v", line, cli, err, want)
		}
	}
	if cli, err := Identify(t.Context(), writeExecutable(t, filepath.Join(t.TempDir(), "cli"), "#!/bin/sh\necho other\n")); err == nil {
		t.Errorf("another program is %v", cli)
	}
}

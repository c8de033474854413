//go:build unix

package tfcli

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	baseURL      = "http://127.0.0.1:1" // Never dialled: the provider here is a shell script.
	usesProvider = `
terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}
provider "notion" {}
`
)

// initialised returns a runner on which init has run. Its provider only writes
// its environment to provider.env in the working folder.
func initialised(t *testing.T, config string, env ...string) *Runner {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.tf"), []byte(config), 0o644); err != nil {
		t.Fatal(err)
	}
	provider := writeExecutable(t, filepath.Join(t.TempDir(), "built"), "#!/bin/sh\nenv >provider.env\n")
	r, err := New(t.Context(), Options{Dir: dir, Provider: provider, BaseURL: baseURL, Env: env})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	if _, err := r.Run(t.Context(), "init"); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRunnerStartsTheLocalProviderInItsOwnEnvironment(t *testing.T) {
	t.Setenv("NOTION_API_TOKEN", "the-users-own")
	t.Setenv("TF_VAR_parent", "the-users-own")
	t.Setenv("TF_CLI_ARGS_init", "-no-such-flag")
	t.Setenv("CHECKPOINT_DISABLE", "")
	r := initialised(t, usesProvider, "NOTION_TOKEN=chosen")

	// The handshake fails, but only after the script has run.
	_, runErr := r.Run(t.Context(), "validate")
	env, err := os.ReadFile(filepath.Join(r.dir, "provider.env"))
	if err != nil {
		t.Fatalf("the provider did not run: %v\n%v", err, runErr)
	}
	for _, want := range []string{"NOTION_BASE_URL=" + baseURL, "NOTION_TOKEN=chosen", "CHECKPOINT_DISABLE=1"} {
		if !slices.Contains(strings.Split(string(env), "\n"), want) {
			t.Errorf("the provider's environment lacks %s", want)
		}
	}
	if strings.Contains(string(env), "the-users-own") {
		t.Error("the provider inherited the user's variables")
	}
}

func TestRunnerLeavesNothingBehind(t *testing.T) {
	home, temp := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", temp)
	r := initialised(t, usesProvider, "HOME="+home)
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	_ = os.Remove(filepath.Join(home, ".terraform.d")) // OpenTofu makes it at every start. This fails unless it is empty.
	wantEmpty(t, home)
	wantEmpty(t, temp)
	if _, err := os.Lstat(filepath.Join(r.dir, ".terraform")); err == nil {
		t.Error("the working folder keeps .terraform, which links to the removed mirror")
	}
}

func TestPlanTellsChangesFromNoneAndFromErrors(t *testing.T) {
	r := initialised(t, `resource "terraform_data" "x" {}`)

	output, changes, err := r.Plan(t.Context())
	if err != nil || !changes || !strings.Contains(output, "Plan: 1 to add") {
		t.Fatalf("before apply: Plan() = %q, %v, %v", output, changes, err)
	}
	if _, err := r.Run(t.Context(), "apply", "-auto-approve"); err != nil {
		t.Fatal(err)
	}
	if output, changes, err := r.Plan(t.Context()); err != nil || changes {
		t.Errorf("after apply: Plan() = %q, %v, %v", output, changes, err)
	}
	if _, changes, err := r.Plan(t.Context(), "-var=typo=1"); changes || err == nil || !strings.Contains(err.Error(), "undeclared variable") {
		t.Errorf("with a bad flag: Plan() = %v, %v; want Terraform's diagnostic", changes, err)
	}
}

func TestCancellingInterruptsTerraform(t *testing.T) {
	r := initialised(t, `
resource "terraform_data" "x" {
  provisioner "local-exec" { command = "exec sleep 20" }
}`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cmd := r.Command(ctx, "apply", "-auto-approve", "-no-color")
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	for lines := bufio.NewScanner(io.TeeReader(stdout, &output)); lines.Scan(); {
		if strings.Contains(lines.Text(), "Executing:") {
			cancel()
		}
	}
	if err := cmd.Wait(); err == nil || !strings.Contains(output.String(), "Gracefully shutting down") {
		t.Errorf("Wait() = %v; want a graceful stop in:\n%s", err, &output)
	}
}

func TestNewSaysWhatIsMissing(t *testing.T) {
	dir, temp := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", temp)
	absent := filepath.Join(dir, "absent")
	for want, opts := range map[string]Options{
		"BaseURL":    {Dir: dir, Provider: absent},
		"make build": {Dir: dir, Provider: absent, BaseURL: baseURL},
	} {
		if _, err := New(t.Context(), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("New(%+v) = %v; want an error with %q", opts, err, want)
		}
	}
	wantEmpty(t, temp)
}

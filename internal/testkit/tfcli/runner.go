package tfcli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Options say where Terraform runs and what it talks to.
type Options struct {
	// Dir holds the configuration. Terraform writes its state and lock file there.
	Dir string
	// Provider is the path of the built provider.
	Provider string
	// BaseURL is the mock's origin. It is required, so that no run falls back
	// to the real Notion.
	BaseURL string
	// Env holds further KEY=value pairs, which win over the runner's own.
	Env []string
}

// A Runner runs Terraform in one folder, offline, and unaffected by the user's
// CLI configuration and TF_* and NOTION_* variables.
type Runner struct {
	terraform string
	dir       string
	scratch   string
	env       []string
}

// New prepares a Runner. The caller runs "init" first and calls Close last.
func New(ctx context.Context, opts Options) (*Runner, error) {
	if opts.Dir == "" || opts.Provider == "" || opts.BaseURL == "" {
		return nil, errors.New("tfcli: Dir, Provider and BaseURL are all required")
	}
	terraform, err := Find(ctx)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "tfcli-")
	if err != nil {
		return nil, err
	}
	config, err := writeMirror(scratch, opts.Provider)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(scratch))
	}

	inherited := slices.DeleteFunc(os.Environ(), func(pair string) bool {
		return strings.HasPrefix(pair, "TF_") || strings.HasPrefix(pair, "NOTION_")
	})
	own := []string{
		"CHECKPOINT_DISABLE=1",
		"TF_CLI_CONFIG_FILE=" + config,
		"TF_DATA_DIR=" + filepath.Join(scratch, "data"),
		"TF_IN_AUTOMATION=1",
		"TF_INPUT=0",
		"TMPDIR=" + scratch, // An interrupted provider can leave its socket behind.
		"NOTION_BASE_URL=" + opts.BaseURL,
		"NOTION_TOKEN=mock-token",
	}
	return &Runner{terraform: terraform, dir: opts.Dir, scratch: scratch, env: slices.Concat(inherited, own, opts.Env)}, nil
}

// Close removes the mirror and Terraform's data folder. It leaves Dir alone.
func (r *Runner) Close() error {
	return os.RemoveAll(r.scratch)
}

// Command returns an unstarted Terraform command, for a caller that streams
// its output or watches its process.
func (r *Runner) Command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, r.terraform, args...)
	cmd.Dir = r.dir
	cmd.Env = slices.Clone(r.env)
	// Killed outright, Terraform would lose state and orphan the provider.
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 30 * time.Second
	return cmd
}

// Run runs Terraform without colour and returns its standard output. An error
// carries Terraform's diagnostics and wraps the [exec.ExitError].
func (r *Runner) Run(ctx context.Context, args ...string) (string, error) {
	cmd := r.Command(ctx, args...)
	// Where the flag goes among the arguments depends on the subcommand.
	cmd.Env = append(cmd.Env, "TF_CLI_ARGS=-no-color")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("terraform %s: %w\n%s", strings.Join(args, " "), err, stderr.String())
	}
	return string(stdout), err
}

// Plan runs "terraform plan" and also reports whether the plan has changes.
func (r *Runner) Plan(ctx context.Context, args ...string) (output string, changes bool, err error) {
	const exitChanges = 2
	output, err = r.Run(ctx, append([]string{"plan", "-detailed-exitcode"}, args...)...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == exitChanges {
		return output, true, nil
	}
	return output, false, err
}

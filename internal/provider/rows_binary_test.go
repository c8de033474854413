//go:build unix

package provider_test

import (
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// Signals and logging belong to the process, so this runs the built provider.
func TestAccRowsFaults_killedOrInterruptedHalfway(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	dir, binary := s.terraform.dir, filepath.Join(t.TempDir(), "provider")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", binary, "../..").CombinedOutput(); err != nil {
		t.Fatalf("building the provider: %v\n%s", err, out)
	}
	log := filepath.Join(dir, "info.log")
	runner := must(tfcli.New(t.Context(), tfcli.Options{Dir: dir, Provider: binary, BaseURL: s.URL, Env: []string{"TF_LOG=info", "TF_LOG_PATH=" + log}}))
	t.Cleanup(func() { _ = runner.Close() })
	run := func(args ...string) {
		t.Helper()
		if _, err := runner.Run(t.Context(), args...); err != nil {
			t.Fatal(err)
		}
	}
	// stopAfter lets so many creates through, and holds the rest until the signal has had its effect.
	stopAfter := func(creates int, signal syscall.Signal) output {
		t.Helper()
		cmd := runner.Command(t.Context(), "apply", "-auto-approve", "-no-color")
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		started := make(chan int, 1)
		s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
			if r.Path != "/v1/pages" {
				return nil
			}
			if creates--; creates >= 0 {
				return nil
			}
			if creates == -1 {
				_ = syscall.Kill(-<-started, signal) // the group is Terraform and its provider
			}
			if signal == syscall.SIGKILL {
				return &notionmock.Fault{Saved: creates == -1, Transport: notionmock.DropConnection}
			}
			return &notionmock.Fault{Status: http.StatusTooManyRequests, RetryAfter: 300}
		})
		defer s.Mock.SetFaults(nil)
		shown := must(os.Create(filepath.Join(dir, "shown")))
		cmd.Stdout, cmd.Stderr = shown, shown
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		started <- cmd.Process.Pid
		if err := errors.Join(cmd.Wait(), shown.Close()); err == nil {
			t.Fatal("the apply was not stopped")
		}
		return output{t, s.terraform.read("shown")}
	}
	// The real provider would wait out the longest lag on its own clock, for the journal or for rows that are new by the mock's.
	comeBackLater := func() {
		s.Wait(2 * time.Minute)
		for _, pair := range runner.Command(t.Context()).Env {
			if data, ok := strings.CutPrefix(pair, "TF_DATA_DIR="); ok {
				_ = os.RemoveAll(filepath.Join(data, "notion"))
			}
		}
	}

	s.terraform.write("main.tf", s.fromFile())
	s.save(costs(40)...)
	run("init")
	stopAfter(20, syscall.SIGKILL)
	comeBackLater()
	run("apply", "-auto-approve")
	s.holdsCosts(40)

	s.save(costs(80)...)
	stopAfter(20, syscall.SIGINT).has("rows of 40 … interrupted")
	if ids := s.terraform.state().Resources[0].Instances[0].Attributes["ids"].(map[string]any); len(ids) <= 40 || len(ids) > 60 {
		t.Errorf("state holds %d rows after 20 more than 40 were made", len(ids))
	}
	comeBackLater()
	run("apply", "-auto-approve")
	run("plan", "-detailed-exitcode")
	s.holdsCosts(80)
	output{t, string(must(os.ReadFile(log)))}.has("Writing rows … time_left")

	run("destroy", "-auto-approve")
	s.mustHave(0) // none counts as adopted
}

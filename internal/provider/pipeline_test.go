package provider_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// pipeline runs the guide's scripts with the built provider, each in a fresh checkout.
type pipeline struct {
	lab *lab
	// shared holds the state, and the CLI under the name that the scripts use.
	provider, shared string
	// carried holds the files that pass from job to job.
	carried map[string][]byte
}

func (p *pipeline) job(script string, wantStatus int, wantWords string) {
	t, dir := p.lab.t, p.lab.t.TempDir()
	t.Helper()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(examplesDir, "guides/pipeline"))); err != nil {
		t.Fatal(err)
	}
	for name, content := range p.carried {
		writeFile(t, dir, name, string(content))
	}
	writeFile(t, dir, "backend.tf", "terraform {\n backend \"local\" { path = \""+p.shared+"/state\" }\n}")
	runner := must(tfcli.New(t.Context(), tfcli.Options{Dir: dir, Provider: p.provider, BaseURL: p.lab.URL, Env: []string{
		"NOTION_TOKEN=" + p.lab.Token, "TF_VAR_page=" + p.lab.Page, "TF_CLI_ARGS=-no-color", "PATH=" + p.shared + ":" + os.Getenv("PATH"),
	}}))
	defer runner.Close()
	cmd := exec.CommandContext(t.Context(), "sh", "-e", script)
	cmd.Dir, cmd.Env = dir, runner.Command(t.Context()).Env
	if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != wantStatus || !says(wantWords).Match(out) {
		t.Fatalf("%s ended with %v, want status %d and %q:\n%s", script, err, wantStatus, wantWords, out)
	}
	if script == "plan.sh" {
		for _, name := range []string{"tfplan", "tfplan.txt", ".terraform.lock.hcl"} {
			p.carried[name] = must(os.ReadFile(filepath.Join(dir, name)))
		}
	}
}

func TestAccPipeline_plansAppliesAndChecksInSeparateJobs(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	l := newMockLab(t, notionmock.Options{})
	p := &pipeline{lab: l, provider: buildProvider(t), shared: t.TempDir(), carried: map[string][]byte{}}
	if err := os.Symlink(testedCLI().Path, filepath.Join(p.shared, "terraform")); err != nil {
		t.Fatal(err)
	}
	p.job("plan.sh", 0, "2 to add")
	p.job("apply.sh", 0, "2 added")
	var found struct{ Results []struct{ ID string } }
	l.Do("POST", "/v1/search", `{"query":"Checkout"}`, &found)
	row := found.Results[0].ID
	l.mustHold(row, cells{"Tier": "Gold"})

	l.Forget()
	l.Edit(row, `"Notes":{"rich_text":`+notiontest.Text("Theirs")+`}`)
	p.job("drift.sh", 0, "No changes")
	l.Edit(row, `"Tier":{"select":{"name":"Bronze"}}`)
	p.job("drift.sh", 2, `"Tier" = "Bronze" -> "Gold"`)
	p.job("plan.sh", 0, "1 to change")
	if err := l.sent(notiontest.Writes, 0)(nil); err != nil || !says(`"Bronze" -> "Gold"`).Match(p.carried["tfplan.txt"]) {
		t.Errorf("%v; the reviewer reads:\n%s", err, p.carried["tfplan.txt"])
	}

	l.Edit(row, `"Notes":{"rich_text":`+notiontest.Text("Later")+`}`)
	p.job("apply.sh", 0, "1 changed")
	l.mustHold(row, cells{"Tier": "Gold", "Notes": "Later"})
	p.job("drift.sh", 0, "No changes")
}

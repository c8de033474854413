package provider_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const examplesDir = "../../examples"

// example copies an example's folder, and points it at the lab.
func (l *lab) example(dir string) *cli {
	l.t.Helper()
	terraform := l.cli()
	if err := os.CopyFS(terraform.dir, os.DirFS(filepath.Join(examplesDir, dir))); err != nil {
		l.t.Fatal(err)
	}
	var source string
	for _, file := range must(filepath.Glob(filepath.Join(terraform.dir, "*.tf"))) {
		// The provider runs in this process, and so not in Terraform's folder.
		text := strings.ReplaceAll(terraform.read(filepath.Base(file)), "${path.module}", filepath.ToSlash(terraform.dir))
		terraform.write(filepath.Base(file), text)
		source += text
	}
	if !strings.Contains(source, "required_providers") {
		terraform.write("required.tf", requiredProvider)
	}
	name := "mock.tf"
	if strings.Contains(source, `provider "notion"`) {
		name = "mock_override.tf"
	}
	terraform.write(name, fmt.Sprintf("provider \"notion\" {\n base_url = %q\n token = %q\n}", l.URL, l.Token))
	if strings.Contains(source, `variable "page"`) {
		terraform.write("page.auto.tfvars", fmt.Sprintf("page = %q", l.Page))
	}
	return terraform
}

type savedState struct {
	Outputs   map[string]struct{ Value any }
	Resources []struct {
		Mode, Type, Name string
		Instances        []struct {
			Attributes map[string]any
			Private    []byte
			Identity   map[string]any
		}
	}
}

func (c *cli) state() (state savedState) {
	c.t.Helper()
	if err := json.Unmarshal([]byte(c.read("terraform.tfstate")), &state); err != nil {
		c.t.Fatal(err)
	}
	return state
}

// id returns the ID of a resource that has one instance.
func (s savedState) id(address string) string {
	for _, resource := range s.Resources {
		if resource.Mode == "managed" && resource.Type+"."+resource.Name == address {
			return resource.Instances[0].Attributes["id"].(string)
		}
	}
	return ""
}

func TestAccExamples(t *testing.T) {
	dirs := map[string]bool{}
	err := fs.WalkDir(os.DirFS(examplesDir), ".", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".tf" {
			dirs[filepath.Dir(path)] = true
		}
		return err
	})
	if err != nil || len(dirs) == 0 {
		t.Fatalf("found %d examples: %v", len(dirs), err)
	}
	delete(dirs, "demo") // the demo's own test applies it
	for dir := range dirs {
		t.Run(dir, func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			terraform := l.example(dir)
			terraform.run("apply", "-auto-approve")
			for _, resource := range terraform.state().Resources {
				for _, instance := range resource.Instances {
					if title, ok := instance.Attributes["title"].(string); ok && resource.Mode == "managed" && resource.Type == "notion_page" {
						if held := l.Row(instance.Attributes["id"].(string)).Title; held != title {
							t.Errorf("Notion holds the title %q, want %q", held, title)
						}
					}
				}
			}
			if script, err := os.ReadFile(filepath.Join(terraform.dir, "import.sh")); err == nil {
				terraform.importAgain(string(script))
			}
			terraform.planIsEmpty()
		})
	}
}

// importAgain forgets the resource that the script imports, and runs its command with the real ID.
func (c *cli) importAgain(script string) {
	c.t.Helper()
	command := regexp.MustCompile(`terraform import (\S+) (\S*)[0-9a-f]{32}`).FindStringSubmatch(script)
	address, id := command[1], c.state().id(command[1])
	c.run("state rm", address)
	c.run("import", address, command[2]+bare(id))
	c.run("apply", "-auto-approve")
	if got := c.state().id(address); got != id {
		c.t.Errorf("%s has the ID %s after import, want %s", address, got, id)
	}
}

func TestAccExamples_readFilesAsSpreadsheetsAndWindowsSaveThem(t *testing.T) {
	for dir, c := range map[string]struct{ file, trailer string }{
		"guides/csv":  {"services.csv", ",,,,\n  \n,,,,\n\n"},
		"guides/yaml": {"services.yaml", "\n\n"},
	} {
		t.Run(dir, func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			terraform := l.example(dir)
			saved := strings.NewReplacer("\n", "\r\n", `"2026-03-01"`, "2026-03-01").Replace(terraform.read(c.file) + c.trailer)
			terraform.write(c.file, "\uFEFF"+saved)
			terraform.run("apply", "-auto-approve")
			terraform.planIsEmpty()
			var table notiontest.Table
			for _, resource := range terraform.state().Resources {
				table.ID = resource.Instances[0].Attributes["data_source_id"].(string)
			}
			want := map[string]cells{
				"Checkout":    {"Tier": "Gold", "Cost": "420.5", "Languages": "Go,Rust", "Launch": "2026-03-01"},
				"Café finder": {"Tier": "Silver", "Cost": "0", "Languages": "Python", "Launch": "2026-11-24"},
				"Ledger":      {"Tier": "", "Cost": "", "Languages": "", "Launch": ""},
			}
			if rows := l.Rows(table); len(rows) != len(want) {
				t.Errorf("the table has %d rows, want %d", len(rows), len(want))
			}
			for title, values := range want {
				if err := l.Find(table, title).Differs(values); err != nil {
					t.Error(err)
				}
			}
		})
	}
}

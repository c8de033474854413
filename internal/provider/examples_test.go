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
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

const (
	examplesDir    = "../../examples"
	identityImport = "import-by-identity.tf"
)

// exampleID matches the ID that examples use, in either spelling.
var exampleID = regexp.MustCompile(`1f3c5b7a-?9d2e-?4f60-?8a1b-?2c3d4e5f6a7b`)

// example copies an example's folder, and points it at the lab.
func (l *lab) example(dir string) *cli {
	l.t.Helper()
	terraform := l.cli()
	if err := os.CopyFS(terraform.dir, os.DirFS(filepath.Join(examplesDir, dir))); err != nil {
		l.t.Fatal(err)
	}
	// It names a row that is not there. importByIdentity brings it back.
	_ = os.Rename(filepath.Join(terraform.dir, identityImport), filepath.Join(terraform.dir, identityImport+".later"))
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
					if ids, ok := instance.Attributes["ids"].(map[string]any); ok && resource.Type == "notion_rows" {
						if held := l.Rows(notiontest.Table{ID: instance.Attributes["id"].(string)}); len(held) != len(ids) || len(ids) == 0 {
							t.Errorf("Notion holds %d rows for the %d of %s", len(held), len(ids), resource.Name)
						}
					}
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
			if block, err := os.ReadFile(filepath.Join(terraform.dir, identityImport+".later")); err == nil && terraform.Has(tfcli.Identity) {
				terraform.importByIdentity(string(block))
			}
			terraform.planIsEmpty()
		})
	}
}

// importByIdentity forgets the resource that the block imports, and applies the block with the real ID.
func (c *cli) importByIdentity(block string) {
	c.t.Helper()
	address := regexp.MustCompile(`to += (\S+)`).FindStringSubmatch(block)[1]
	id := c.state().id(address)
	c.run("state rm", address)
	c.write(identityImport, exampleID.ReplaceAllString(block, id))
	if out := c.run("apply", "-auto-approve"); !says("1 imported, 0 added").MatchString(out) || c.state().id(address) != id {
		c.t.Errorf("%s was not imported as %s:\n%s", address, id, out)
	}
}

func TestAccExamples_ofListResources(t *testing.T) {
	needs(t, tfcli.Query)
	for _, dir := range must(os.ReadDir(filepath.Join(examplesDir, "list-resources"))) {
		t.Run(dir.Name(), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			l.AddTable("Teams", "")
			table := l.AddTable("Services", everyColumn)
			l.AddRow(table, "Ledger", "")
			want := map[string]string{"notion_database": table.DatabaseID, "notion_page": l.AddRow(table, "Checkout", `"Tier":{"select":{"name":"Gold"}}`)}

			const file = "list-resource.tfquery.hcl"
			terraform := l.example("list-resources/" + dir.Name())
			terraform.write(file, exampleID.ReplaceAllString(terraform.read(file), bare(table.DatabaseID)))
			terraform.run("query", regexp.MustCompile(`# terraform query (\S+)`).FindStringSubmatch(terraform.read(file))[1])
			terraform.importsUnchanged(1)
			if id := terraform.state().Resources[0].Instances[0].Attributes["id"]; id != want[dir.Name()] {
				t.Errorf("it imported %s, want %s", id, want[dir.Name()])
			}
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
			saved := strings.ReplaceAll(terraform.read(c.file)+c.trailer, "\n", "\r\n")
			terraform.write(c.file, "\uFEFF"+saved)
			terraform.run("apply", "-auto-approve")
			terraform.planIsEmpty()
			table := notiontest.Table{ID: terraform.state().id("notion_rows.services")}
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

func TestAccExamples_moveFromForEachWithNoWrite(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	terraform := l.example("guides/moving")
	moved := terraform.read("main.tf")
	terraform.write("main.tf", `resource "notion_page" "service" {
	  for_each = { for row in csvdecode(file("services.csv")) : row.Name => row }
	  parent   = notion_database.services.data_source_id
	  title    = each.key
	  properties {
	    select       = { Tier = each.value.Tier }
	    number       = { Cost = each.value.Cost == "" ? null : each.value.Cost }
	    multi_select = { Languages = split(", ", each.value.Languages) }
	    date         = { Launch = { start = each.value.Launch } }
	  }
	}`)
	terraform.run("apply", "-auto-approve")
	l.Forget()
	terraform.write("main.tf", moved)
	output{t, terraform.run("apply", "-auto-approve")}.has("3 rows to adopt")
	terraform.planIsEmpty()
	if writes := l.Sent(notiontest.Writes); len(writes) > 0 {
		t.Errorf("the move made %d writes", len(writes))
	}
}

package provider_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// storesIdentities checks that state has this many instances, each with its ID for an identity if the CLI keeps one.
func (c *cli) storesIdentities(want int) {
	c.t.Helper()
	count := 0
	for _, resource := range c.state().Resources {
		for _, instance := range resource.Instances {
			if count++; c.Has(tfcli.Identity) && (len(instance.Identity) != 1 || instance.Identity["id"] != instance.Attributes["id"]) {
				c.t.Errorf("%s.%s has the identity %v and the ID %s", resource.Type, resource.Name, instance.Identity, instance.Attributes["id"])
			}
		}
	}
	if count != want {
		c.t.Errorf("state has %d instances, want %d", count, want)
	}
}

// oneOfEach has each kind of resource, with a word that all of them write. The cells go to the page that guest names.
func (l *lab) oneOfEach(word, guest string) string {
	return l.config(`
	resource "notion_database" "table" {
	  parent          = local.page
	  title           = %[1]q
	  title_column    = "Name"
	  allow_data_loss = true
	}
	resource "notion_page" "row" {
	  parent = notion_database.table.data_source_id
	  title  = %[1]q
	}
	resource "notion_page_properties" "cells" {
	  page_id = %[2]q
	  properties { rich_text = { Text = %[1]q } }
	}`, word, guest)
}

// holdsWord checks what oneOfEach has written.
func (c *cli) holdsWord(word, guest string) {
	c.t.Helper()
	c.storesIdentities(3)
	if title, text := c.lab.Row(c.state().id(theRow)).Title, c.lab.Row(guest).Cells["Text"]; title != word || text != word {
		c.t.Errorf("Notion holds %q and %q, want %q", title, text, word)
	}
	c.planIsEmpty()
}

func TestAccIdentity_followsEveryChangeAndImports(t *testing.T) {
	needs(t, tfcli.Identity)
	l := newMockLab(t, notionmock.Options{})
	table := l.table("other", everyColumn)
	first, second := l.AddRow(table, "First", ""), l.AddRow(table, "Second", "")
	terraform := l.cli()
	terraform.write("main.tf", l.oneOfEach("one", first))
	terraform.run("apply", "-auto-approve")
	terraform.holdsWord("one", first)

	terraform.write("main.tf", l.oneOfEach("two", second))
	terraform.run("apply", "-auto-approve", "-replace="+theRow)
	terraform.holdsWord("two", second)

	l.Mock.Purge(terraform.state().id("notion_database.table"))
	l.Mock.Purge(second)
	terraform.run("state rm", theRow)
	terraform.write("main.tf", l.oneOfEach("three", first))
	terraform.run("apply", "-auto-approve")
	terraform.holdsWord("three", first)

	imports, before := "", terraform.state()
	addresses := []string{"notion_database.table", theRow, "notion_page_properties.cells"}
	for _, address := range addresses {
		imports += fmt.Sprintf("import {\n to = %s\n identity = { id = %q }\n}\n", address, "https://www.notion.so/"+strings.ToUpper(bare(before.id(address))))
	}
	terraform.run("state rm", addresses[0], addresses[1], addresses[2])
	terraform.write("imports.tf", imports)
	l.Forget()
	if out := terraform.run("apply", "-auto-approve"); !says("3 imported, 0 added").MatchString(out) || len(l.Sent(notiontest.Writes)) > 0 {
		t.Errorf("the import added or wrote something:\n%s", out)
	}
	terraform.holdsWord("three", first)
}

// olderCLIVariable names a CLI that keeps no identity. Without it, the test takes identities out of state as such a CLI does.
const olderCLIVariable = "TF_ACC_OLDER_TERRAFORM_PATH"

func TestAccIdentity_statePassesFromAnOlderCLIToANewerAndBack(t *testing.T) {
	needs(t, tfcli.Identity)
	l := newMockLab(t, notionmock.Options{})
	guest := l.AddRow(l.table("other", everyColumn), "Guest", "")
	newer := l.cli()
	older := *newer
	if path := os.Getenv(olderCLIVariable); path != "" {
		older.CLI = must(tfcli.Identify(t.Context(), path))
	}
	var row string
	for i, terraform := range []*cli{&older, newer, &older, newer} {
		word := fmt.Sprint("step ", i)
		terraform.write("main.tf", l.oneOfEach(word, guest))
		// Without a refresh, the update is the first call to meet a state with no identity.
		terraform.run("apply", "-auto-approve", fmt.Sprint("-refresh=", i < 3))
		terraform.holdsWord(word, guest)
		if id := terraform.state().id(theRow); i > 0 && id != row {
			t.Fatalf("%s made another row", terraform)
		} else {
			row = id
		}
		if terraform == &older && older.Has(tfcli.Identity) {
			older.write("terraform.tfstate", storedIdentity.ReplaceAllString(older.read("terraform.tfstate"), ""))
		}
		if stored := strings.Contains(terraform.read("terraform.tfstate"), `"identity":`); stored != (terraform == newer) {
			t.Fatalf("after step %d, that state has identities is %t", i, stored)
		}
	}
}

var storedIdentity = regexp.MustCompile(`,\s*"identity":\s*\{[^}]*\}`)

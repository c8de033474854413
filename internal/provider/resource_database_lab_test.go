package provider_test

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const theDatabase = "notion_database.db"

// databaseConfig is config for notion_database.db under local.page, followed by any other resources.
func (l *lab) databaseConfig(arguments string, others ...string) string {
	return l.config("resource \"notion_database\" \"db\" {\n parent = local.page\n%s\n}\n%s", arguments, strings.Join(others, "\n"))
}

// keepTable copies a database's IDs for later steps.
func keepTable(address string, table *notiontest.Table) resource.TestCheckFunc {
	return func(state *terraform.State) error {
		found, ok := state.RootModule().Resources[address]
		if !ok {
			return fmt.Errorf("%s is not in state", address)
		}
		*table = notiontest.Table{DatabaseID: found.Primary.ID, ID: found.Primary.Attributes["data_source_id"]}
		return nil
	}
}

type heldOptions struct {
	Options []struct{ ID, Name, Color, Description string }
	Groups  []struct {
		Name string
		IDs  []string `json:"option_ids"`
	}
}

func (h heldOptions) describe() (parts []string) {
	for _, option := range h.Options {
		words := []string{option.Name, option.Color, option.Description}
		for _, group := range h.Groups {
			if slices.Contains(group.IDs, option.ID) {
				words = append(words, group.Name)
			}
		}
		parts = append(parts, strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), "/"))
	}
	return parts
}

type heldColumn struct {
	ID, Type, Description string
	Select, Status        heldOptions
	MultiSelect           heldOptions `json:"multi_select"`
	Number                struct{ Format string }
	UniqueID              struct{ Prefix string } `json:"unique_id"`
	Formula               struct{ Expression string }
	Relation              struct {
		Dual struct {
			Name string `json:"synced_property_name"`
		} `json:"dual_property"`
	}
	Rollup struct {
		Function string
		Relation string `json:"relation_property_name"`
		Property string `json:"rollup_property_name"`
	}
}

var storedReference = regexp.MustCompile(`\{\{notion:block_property:([^:]+):[^}]*\}\}`)

// heldColumns gives each column as its type, its settings and, after a #, its description.
func (l *lab) heldColumns(table notiontest.Table) cells {
	var source struct{ Properties map[string]heldColumn }
	l.Do(http.MethodGet, "/v1/data_sources/"+table.ID, "", &source)
	names, held := map[string]string{}, cells{}
	for name, c := range source.Properties {
		names[c.ID] = name
	}
	for name, c := range source.Properties {
		expression := storedReference.ReplaceAllStringFunc(c.Formula.Expression, func(reference string) string {
			return fmt.Sprintf("prop(%q)", names[storedReference.FindStringSubmatch(reference)[1]])
		})
		parts := slices.Concat([]string{c.Type, c.Number.Format, c.UniqueID.Prefix, expression, c.Relation.Dual.Name, c.Rollup.Function, c.Rollup.Relation, c.Rollup.Property},
			c.Select.describe(), c.MultiSelect.describe(), c.Status.describe())
		if c.Description != "" {
			parts = append(parts, "# "+c.Description)
		}
		held[name] = strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
	}
	return held
}

// hasColumns checks these columns in Notion. "" stands for one that is not there.
func (l *lab) hasColumns(table *notiontest.Table, want cells) resource.TestCheckFunc {
	return check(func() (err error) {
		held := l.heldColumns(*table)
		for _, name := range slices.Sorted(maps.Keys(want)) {
			err = errors.Join(err, expect("column "+name, held[name], want[name]))
		}
		return err
	})
}

type heldDatabase struct {
	Title, Description []struct {
		Text string `json:"plain_text"`
	}
	Icon, Cover struct {
		Type, Emoji string
	}
	Parent struct {
		Page string `json:"page_id"`
	}
	Inline  bool `json:"is_inline"`
	Locked  bool `json:"is_locked"`
	InTrash bool `json:"in_trash"`
}

// hasSettings checks the database's own settings in Notion.
func (l *lab) hasSettings(table *notiontest.Table, want cells) resource.TestCheckFunc {
	return check(func() (err error) {
		var d heldDatabase
		l.Do(http.MethodGet, "/v1/databases/"+table.DatabaseID, "", &d)
		held := cells{
			"icon": d.Icon.Type + d.Icon.Emoji, "cover": d.Cover.Type, "parent": d.Parent.Page,
			"inline": fmt.Sprint(d.Inline), "locked": fmt.Sprint(d.Locked), "in_trash": fmt.Sprint(d.InTrash),
		}
		for _, span := range d.Title {
			held["title"] += span.Text
		}
		for _, span := range d.Description {
			held["description"] += span.Text
		}
		for name, value := range want {
			err = errors.Join(err, expect(name, held[name], value))
		}
		return err
	})
}

func (l *lab) patchDatabase(table notiontest.Table, body string) {
	l.Do(http.MethodPatch, "/v1/databases/"+table.DatabaseID, body, nil)
}

package provider_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// modelColumn is one list column, and what the configuration says of it.
type modelColumn struct {
	name, kind string
	// pool holds the elements that either side may add, by the name that a plan shows.
	pool []string
	// configured is nil while the column is unmanaged.
	configured []string
	additive   bool
	// theirs holds the elements that a colleague added and Terraform has not removed.
	theirs map[string]bool
	// lastSeen holds what Terraform may last have read. One of those that is
	// removed and added again before the next read cannot be told from its own.
	lastSeen []string
}

type model struct {
	*lab
	random  *rand.Rand
	table   notiontest.Table
	id      string
	columns []*modelColumn
}

func (m *model) config() pages {
	properties, additive := map[string]any{}, []string{}
	for _, c := range m.columns {
		var value any = c.configured
		if c.kind == "files" {
			items := []any{}
			for _, name := range c.configured {
				items = append(items, map[string]string{"name": name, "content": "ours"})
			}
			value = map[string]any{"items": items}
		}
		if c.configured != nil {
			properties[c.kind] = map[string]any{c.name: value}
		}
		if c.additive {
			additive = append(additive, c.name)
		}
	}
	return pages{"row": string(must(json.Marshal(map[string]any{"parent": m.table.ID, "properties": properties, "additive": additive})))}
}

// held lists a cell's elements. A file's has its name and a hash of its bytes.
func (m *model) held(c *modelColumn) []string {
	return strings.FieldsFunc(m.Row(m.id).Cells[c.name], func(r rune) bool { return r == ',' })
}

func (m *model) reconfigure() {
	switch c := m.columns[m.random.IntN(len(m.columns))]; m.random.IntN(6) {
	case 0:
		c.additive = !c.additive
	case 1:
		c.configured = nil
	default:
		c.configured = slices.DeleteFunc(slices.Clone(c.pool), func(string) bool { return m.random.IntN(2) == 0 })
	}
}

func (m *model) colleagueEdits() {
	c := m.columns[m.random.IntN(len(m.columns))]
	name := c.pool[m.random.IntN(len(c.pool))]
	held, element := name, fmt.Sprintf(`{"id":%q}`, name)
	switch c.kind {
	case "multi_select":
		element = fmt.Sprintf(`{"name":%q}`, name)
	case "files":
		content := fmt.Sprint(m.random.Uint64())
		held, element = notiontest.Hosted(name, content), m.Upload(name, content)
	}
	if m.random.IntN(6) == 0 {
		m.Edit(m.id, fmt.Sprintf(`%q:{%q:[]}`, c.name, c.kind))
		clear(c.theirs)
	} else if !slices.Contains(m.held(c), held) {
		m.Append(m.id, c.name, element)
		c.theirs[held] = !slices.Contains(c.lastSeen, held)
	}
}

// listed counts an element's appearances in a column of a state or a plan.
func listed(page tftypes.Value, c *modelColumn, name string) int {
	cell, _, err := tftypes.WalkAttributePath(page, tftypes.NewAttributePath().WithAttributeName("properties").WithAttributeName(c.kind).WithElementKeyString(c.name))
	if err != nil {
		return 0
	}
	return strings.Count(cell.(tftypes.Value).String(), `"`+name+`"`)
}

// run plans, lets colleagues edit, and applies. It returns how many elements the apply removed.
func (m *model) run(d *driver, lateEdits int) (removed int) {
	plan, atPlan, before := d.plan(m.config()), map[string][]string{}, map[string][]string{}
	for _, c := range m.columns {
		atPlan[c.name] = m.held(c)
		c.lastSeen = atPlan[c.name]
	}
	for range lateEdits {
		m.colleagueEdits()
	}
	for _, c := range m.columns {
		before[c.name] = m.held(c)
	}
	d.succeed(d.apply(m.t.Context(), plan))
	for _, c := range m.columns {
		after := m.held(c)
		c.lastSeen = slices.Concat(c.lastSeen, after)
		for _, element := range before[c.name] {
			if slices.Contains(after, element) {
				continue
			}
			removed++
			name, _, _ := strings.Cut(element, "#")
			inDiff := listed(plan.refreshed["row"].value, c, name) > listed(plan.changes["row"], c, name)
			inWarning := slices.ContainsFunc(plan.warnings, says(fmt.Sprintf("%q loses … %s", c.name, name)).MatchString)
			switch {
			case !slices.Contains(atPlan[c.name], element):
				m.t.Fatalf("%s lost %s, which arrived after the plan", c.name, element)
			case !inDiff && !inWarning:
				m.t.Fatalf("%s lost %s, which the plan did not show. Its warnings: %q", c.name, element, plan.warnings)
			case c.theirs[element] && !inWarning:
				m.t.Fatalf("%s lost a colleague's %s without a warning", c.name, element)
			case inWarning && (c.additive || c.configured == nil):
				m.t.Fatalf("%s lost a colleague's %s though additive or dropped", c.name, element)
			}
			delete(c.theirs, element)
		}
	}
	return removed
}

func TestModel_nothingDisappearsUnlessAPlanShowedIt(t *testing.T) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			teams := l.table("teams", "")
			m := &model{lab: l, random: rand.New(rand.NewPCG(seed, 0)), table: l.table("table", everyColumn+","+relationTo("Team", teams))}
			m.columns = []*modelColumn{{name: "Tags", kind: "multi_select"}, {name: "Owners", kind: "people"}, {name: "Team", kind: "relation"}, {name: "Files", kind: "files"}}
			for i := range 4 {
				for j, element := range []string{fmt.Sprint("tag", i), l.Mock.People()[i].ID, l.AddRow(teams, "Team", ""), fmt.Sprint("file", i, ".txt")} {
					m.columns[j].pool, m.columns[j].theirs = append(m.columns[j].pool, element), map[string]bool{}
				}
			}
			d := l.driver()
			d.converge(m.config())
			m.id = d.id("row")

			removed := 0
			for range 40 {
				for range m.random.IntN(4) {
					m.reconfigure()
					m.colleagueEdits()
				}
				removed += m.run(d, m.random.IntN(3))
			}
			if removed < 10 {
				t.Errorf("only %d elements were ever removed, which proves little", removed)
			}

			// Left in peace, one more apply settles everything.
			m.run(d, 0)
			d.planIsEmpty(m.config())
			for _, c := range m.columns {
				if held := m.held(c); c.configured != nil && (len(held) < len(c.configured) || (!c.additive && len(held) != len(c.configured))) {
					t.Errorf("%s holds %v, and is configured as %v", c.name, held, c.configured)
				}
			}
		})
	}
}

package provider_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// modelColumn is one cell or the body, and what the configuration says of it.
type modelColumn struct {
	name, kind string
	// pool holds the elements that either side may add to a list. A single value has none.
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

const bodyKind = "markdown"

type model struct {
	*lab
	random  *rand.Rand
	table   notiontest.Table
	id      string
	columns []*modelColumn
	// tally counts what has happened, so that the test can tell whether it proved anything.
	tally map[string]int
}

func (m *model) config() pages {
	properties, additive := map[string]any{}, []string{}
	row := map[string]any{"parent": m.table.ID, "title": "Row", "adopt_by": []string{"title"}, "properties": properties}
	for _, c := range m.columns {
		var value any = c.configured
		switch {
		case c.configured == nil:
			continue
		case c.kind == bodyKind:
			row[bodyKind] = c.configured[0]
			continue
		case c.pool == nil:
			value = c.configured[0]
		case c.kind == "files":
			items := []any{}
			for _, name := range c.configured {
				items = append(items, map[string]string{"name": name, "content": "ours"})
			}
			value = map[string]any{"items": items}
		}
		if properties[c.kind] = map[string]any{c.name: value}; c.additive {
			additive = append(additive, c.name)
		}
	}
	row["additive"] = additive
	return pages{"row": string(must(json.Marshal(row)))}
}

// held lists each column's elements. A file's has its name and a hash of its bytes.
func (m *model) held() map[*modelColumn][]string {
	cells, held := m.Row(m.id).Cells, map[*modelColumn][]string{}
	cells[bodyKind] = m.Body(m.id)
	for _, c := range m.columns {
		held[c] = strings.FieldsFunc(cells[c.name], func(r rune) bool { return r == ',' })
	}
	return held
}

// words differ from all others in their digits alone.
func (m *model) words() string { return fmt.Sprint("Note ", 1e6+m.random.IntN(9e6)) }

func (m *model) reconfigure() {
	switch c, choice := m.columns[m.random.IntN(len(m.columns))], m.random.IntN(6); {
	case choice == 0 && c.pool != nil:
		c.additive = !c.additive
	case choice <= 1:
		c.configured = nil
	case c.pool == nil:
		c.configured = []string{m.words()}
	default:
		c.configured = slices.DeleteFunc(slices.Clone(c.pool), func(string) bool { return m.random.IntN(2) == 0 })
	}
}

func (m *model) colleagueEdits() {
	c := m.columns[m.random.IntN(len(m.columns))]
	if words := m.words(); c.pool == nil {
		if c.theirs[words] = true; c.kind == bodyKind {
			m.SetBody(m.id, words)
		} else {
			m.Edit(m.id, fmt.Sprintf(`%q:{%q:%s}`, c.name, c.kind, notiontest.Text(words)))
		}
		return
	}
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
	} else if !slices.Contains(m.held()[c], held) {
		m.Append(m.id, c.name, element)
		c.theirs[held] = !slices.Contains(c.lastSeen, held)
	}
}

// shownAt gives what a state or a plan has at a path as text, or "" if it has nothing there.
func shownAt(page tftypes.Value, path *tftypes.AttributePath) string {
	if page.Type() == nil {
		return ""
	}
	if value, _, err := tftypes.WalkAttributePath(page, path); err == nil && !value.(tftypes.Value).IsNull() {
		return value.(tftypes.Value).String()
	}
	return ""
}

// audit fails for anything that has disappeared without the plan showing it.
func (m *model) audit(plan *savedPlan, atPlan, before map[*modelColumn][]string) {
	for c, after := range m.held() {
		path := tftypes.NewAttributePath().WithAttributeName("properties").WithAttributeName(c.kind).WithElementKeyString(c.name)
		if c.kind == bodyKind {
			path = tftypes.NewAttributePath().WithAttributeName(bodyKind)
		}
		from, to := shownAt(plan.refreshed["row"].value, path), shownAt(plan.changes["row"], path)
		receipt := shownAt(plan.changes["row"], tftypes.NewAttributePath().WithAttributeName("overwrites").WithElementKeyString(c.name))
		c.lastSeen = slices.Concat(c.lastSeen, after)
		for _, element := range before[c] {
			if slices.Contains(after, element) {
				continue
			}
			name, _, _ := strings.Cut(element, "#")
			inDiff := strings.Count(from, `"`+name+`"`) > strings.Count(to, `"`+name+`"`)
			// What may hold Terraform's earlier text is shown by its digest.
			inReceipt := strings.Contains(receipt, m.readable(name)) || strings.Contains(receipt, "text that Terraform wrote")
			inWarning := slices.ContainsFunc(plan.warnings, says(fmt.Sprintf("%q loses … %s", c.name, m.readable(name))).MatchString)
			switch {
			case c.kind == "rich_text" && from != "" && to != "" && from != to:
				m.tally["managed single value"]++
			case c.pool == nil && !c.theirs[element]:
			case !slices.Contains(atPlan[c], element):
				m.t.Errorf("%s lost %s, which arrived after the plan", c.name, element)
			case !inDiff && !inReceipt && !inWarning:
				m.t.Errorf("%s lost %s, which the plan did not show. Its receipt: %s", c.name, element, receipt)
			case c.theirs[element] && (c.additive || c.configured == nil):
				m.t.Errorf("%s lost a colleague's %s though additive or dropped", c.name, element)
			case c.theirs[element] && c.pool != nil && !inReceipt && !inWarning:
				m.t.Errorf("%s lost a colleague's %s without a warning", c.name, element)
			case !inReceipt:
				m.tally["in the diff"]++
			default:
				m.tally["in the receipt"]++
			}
			delete(c.theirs, element)
		}
	}
}

func (m *model) readable(element string) string {
	for _, person := range m.Mock.People() {
		if person.ID == element {
			return person.Name
		}
	}
	return element
}

// round saves a plan, lets colleagues and other plans come in between, and applies it in another folder with one write going wrong.
func (m *model) round(d *driver) {
	config := m.config()
	plan, atPlan := d.plan(config), m.held()
	for c, held := range atPlan {
		c.lastSeen = held
	}
	for range m.random.IntN(3) {
		m.colleagueEdits()
	}
	if m.random.IntN(2) == 0 {
		d.plan(config)
		m.driver().plan(config) // in a workspace with no state
	}
	m.settings.JournalDir = m.t.TempDir()

	before := m.held()
	faults := []*notionmock.Fault{nil, nil, {Status: 403}, {Status: 409}, {Status: 502, Saved: true}, {Status: 429, RetryAfter: 60}}
	fault, skipped := faults[m.random.IntN(len(faults))], m.random.IntN(2)
	m.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method != http.MethodPatch || fault == nil {
			return nil
		}
		if skipped--; skipped >= 0 {
			return nil
		}
		// An edit just before a write that is saved cannot be guarded against: Notion has no conditional write.
		if !fault.Saved {
			m.audit(plan, atPlan, before)
			for range 3 {
				m.colleagueEdits()
			}
			before = m.held()
		}
		defer func() { fault = nil }()
		return fault
	})
	result := d.apply(m.t.Context(), plan)
	m.Mock.SetFaults(nil)
	m.audit(plan, atPlan, before)
	for _, failure := range result.errors {
		known := regexp.MustCompile(inconsistentPlan + ": overwrites|did not show in overwrites|edited the body after|403").FindString(failure)
		if m.tally[known]++; known == "" {
			m.t.Fatal(failure)
		}
	}
}

func TestModel_nothingDisappearsUnlessThePlanShowedIt(t *testing.T) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			teams := l.table("teams", "")
			m := &model{lab: l, random: rand.New(rand.NewPCG(seed, 0)), table: l.table("table", everyColumn+","+relationTo("Team", teams)), tally: map[string]int{}}
			m.columns = []*modelColumn{
				{name: "Tags", kind: "multi_select"}, {name: "Owners", kind: "people"}, {name: "Team", kind: "relation"}, {name: "Files", kind: "files"},
				{name: "Text", kind: "rich_text"}, {name: bodyKind, kind: bodyKind},
			}
			for i := range 4 {
				for j, element := range []string{fmt.Sprint("tag", i), l.Mock.People()[i].ID, l.AddRow(teams, "Team", ""), fmt.Sprint("file", i, ".txt")} {
					m.columns[j].pool = append(m.columns[j].pool, element)
				}
			}
			for _, c := range m.columns {
				c.theirs = map[string]bool{}
			}
			m.id = l.AddRow(m.table, "Row", "")

			d := l.driver()
			for range 100 {
				if m.random.IntN(4) == 0 {
					clear(d.state) // the next plan adopts the row
				}
				for range m.random.IntN(4) {
					m.reconfigure()
					m.colleagueEdits()
				}
				if m.round(d); t.Failed() {
					return
				}
			}
			if t.Log(m.tally); min(m.tally["in the diff"], m.tally["in the receipt"], m.tally[inconsistentPlan+": overwrites"]) < 3 {
				t.Errorf("too little happened to prove anything: %v", m.tally)
			}

			// Left in peace, one more apply settles everything.
			d.converge(m.config())
			d.holdsExactly(m.table, m.config(), 0)
			for c, held := range m.held() {
				if c.configured != nil && (len(held) < len(c.configured) || (!c.additive && len(held) != len(c.configured))) {
					t.Errorf("%s holds %v, and is configured as %v", c.name, held, c.configured)
				}
			}
		})
	}
}

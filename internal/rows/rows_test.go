package rows

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// A cell that read back otherwise would be planned again for ever.
func TestStateGivesBackWhatEachCellMeant(t *testing.T) {
	const id = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
	dir := t.TempDir()
	for _, name := range []string{"a.png", "a%20b.png", "x, y.png"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(name), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	settings := table.Settings{
		Format:     table.Format{DecimalMark: ",", DateOrder: "dmy", TimeZone: "Europe/Berlin", Empty: []string{"N/A"}},
		IconColumn: property.IconID,
		Directory: func(notion.Column, []string) property.Directory {
			return property.NewIndex([]property.Entry{{ID: id, Name: "Doe, Jane", Email: "jane@example.com"}})
		},
	}
	for columnType, texts := range map[string][]string{
		"rich_text": {" padded ", "N/A", "sha256:" + id, "two\nlines"}, "number": {"1.234,5", "1,234", "12%", "N/A"}, "checkbox": {"x", ""},
		"date":   {"03/04/2031", "2031-03-29 09:00 → 2031-03-31 09:00"},
		"people": {"jane@example.com", "Doe, Jane", "group:" + id}, "relation": {`"Doe, Jane"`, id}, "multi_select": {"Go, go, Rust"},
		"files": {`a.png, a%20b.png, "x, y.png"`, "https://example.com/a,b", "scan.pdf (uploaded)"}, "place": {"52.5, 13.4, name: Mitte"},
		"verification": {"verified until 2031-03-04"}, property.IconID: {"🛒", "a.png", "custom_emoji:" + id},
	} {
		for _, text := range texts {
			columns := []notion.Column{{ID: notion.TitleID, Name: "Name", Type: "title"}}
			if columnType != property.IconID {
				columns = append(columns, notion.Column{ID: "c", Name: columnType, Type: columnType})
			}
			data, errs := table.ReadRows(Grid{"Row": {columnType: table.Text(text)}}, dir, settings, columns)
			if errs != nil {
				t.Fatalf("%s %q: %v", columnType, text, errs)
			}
			column := data.Columns[1]
			cells := []workspace.Cell{newCell(column, data.Rows[0].Cells[1].Value)}
			if problems := workspace.New(nil, workspace.Options{}).Fingerprint(cells, true); problems != nil {
				t.Fatal(problems)
			}
			for _, shown := range []table.Text{table.Text(text), table.Text(data.Rows[0].Cells[1].Text)} {
				var record rowRecord
				record.remember(column, shown, cells[0].Value)
				meant, recorded := record.Meant[column.ID]
				if got, ok := recall(column.Kind, shown, meant, recorded); !ok || column.Kind.Key(got) != column.Kind.Key(cells[0].Value) {
					t.Errorf("%s %q comes back as %v, want %v", columnType, shown, got, cells[0].Value)
				}
			}
		}
	}
}

func TestRenamesTakeEffectOnce(t *testing.T) {
	type names = map[string]string
	for name, c := range map[string]struct{ before, renames, want names }{
		"plain":                        {nil, names{"C": "A"}, names{"B": "B", "C": "A"}},
		"the old key is used again":    {nil, names{"C": "A"}, names{"A": "", "B": "B", "C": "A"}},
		"a chain":                      {nil, names{"C": "B", "B": "A"}, names{"B": "A", "C": "B"}},
		"a swap":                       {nil, names{"A": "B", "B": "A"}, names{"A": "B", "B": "A"}},
		"a swap that has been applied": {names{"A": "B", "B": "A"}, names{"A": "B", "B": "A"}, names{"A": "A", "B": "B"}},
		"a new key whose row is gone":  {names{"C": "A"}, names{"C": "A"}, names{"A": "A", "C": ""}},
		"onto a row that stays":        {nil, names{"B": "A"}, names{"A": "A", "B": "B"}},
		"from a key that never was":    {nil, names{"C": "X"}, names{"C": ""}},
	} {
		state := State{Config: Config{RenamedFrom: c.before}, IDs: map[string]notion.ID{"A": "a", "B": "b"}}
		change := new(Manager).newChange(Config{RenamedFrom: c.renames}, state, &workspace.Schema{})
		change.data = &table.Table{}
		for key := range c.want {
			change.data.Rows = append(change.data.Rows, table.Row{Key: key})
		}
		change.pairByKey()
		got := names{}
		for i, p := range change.pairs {
			got[change.data.Rows[i].Key] = p.was
		}
		if !maps.Equal(got, c.want) {
			t.Errorf("%s: the rows were %v, want %v", name, got, c.want)
		}
	}
}

func TestAFindingNamesItsRowOnce(t *testing.T) {
	var found findings
	found.add(place{"C", 4}, problem.List{{Summary: `Row "C": "Tags" keeps values`, Detail: "Plan again."}})
	const want = `Line 4, row "C": "Tags" keeps values. Plan again.`
	if got, _ := found.describe(false, 1); got != want {
		t.Errorf("the finding reads %q, want %q", got, want)
	}
}

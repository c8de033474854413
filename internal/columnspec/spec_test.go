package columnspec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestColumn_Check(t *testing.T) {
	type spec = columnspec.Column
	type options = []columnspec.Option
	id := new("1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b")
	for words, column := range map[string]spec{
		`Did you mean "select"?`:         {Type: "selct"},
		"name it with title_column":      {Type: "title"},
		"cannot make a button column":    {Type: "button"},
		"has no setting options":         {Type: "number", Options: options{}},
		"has no setting self":            {Type: "url", Self: new(true)},
		"needs function":                 {Type: "rollup", Relation: new("A"), Property: new("B")},
		`Did you mean "average"?`:        {Type: "rollup", Relation: new("A"), Property: new("B"), Function: new("averge")},
		"needs data_source_id, or self":  {Type: "relation", Self: new(false)},
		"either self or data_source_id":  {Type: "relation", Self: new(true), DataSourceID: id},
		"not a Notion ID":                {Type: "relation", DataSourceID: new("teams")},
		"in lower case":                  {Type: "number", Format: new("EUR")},
		"takes 280 at most":              {Type: "url", Description: new(strings.Repeat("x", 281))},
		"brackets in expression":         {Type: "formula", Expression: new(`(1 + ")"`)},
		"never closed":                   {Type: "formula", Expression: new(`"a`)},
		"options[0]: an option needs":    {Type: "select", Options: options{{}}},
		"options[1]: options[0] has the": {Type: "select", Options: options{{Name: "Gold"}, {Name: "gold"}}},
		"holds a comma":                  {Type: "select", Options: options{{Name: "a,b"}}},
		"color must be one of":           {Type: "select", Options: options{{Name: "a", Color: new("mauve")}}},
		"status column have a group":     {Type: "select", Options: options{{Name: "a", Group: new("To-do")}}},
		"group must be one of":           {Type: "status", Options: options{{Name: "a", Group: new("Done")}}},
	} {
		if err := column.Check(); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error that says %q", err, words)
		}
	}
	for _, column := range []spec{
		{Unknown: []string{"type"}, Format: new("euro")},
		{Type: "formula", Unknown: []string{"expression"}},
		{Type: "relation", Unknown: []string{"data_source_id"}},
		{Type: "relation", Self: new(false), DataSourceID: id},
		{Type: "relation", Self: new(true), SyncedName: new("Back")},
	} {
		if err := column.Check(); err != nil {
			t.Errorf("%+v: %v", column, err)
		}
	}
}

func TestTable_FormulaKey(t *testing.T) {
	table := columnspec.Table{Columns: []notion.Column{{ID: "a%3Ab", Name: `The "cost"`}, {ID: "zz", Name: "Other"}}}
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{`1+prop( "The \"cost\"" )*12 /* a year */`, `1 + ({{notion:block_property:a%3Ab:source:space}} * 12)`, true},
		{`a - b - c`, `((a - b)) - c`, true},
		{`a > 1 and b or c ? f(x + 1) : -y`, `(((a > 1) and b) or c) ? f((x + 1)) : (-y)`, true},
		{`prop("Other")`, `{{notion:block_property:a%3Ab:source:space}}`, false},
		{`x.prop("Other")`, `x.{{notion:block_property:zz:source:space}}`, false},
		{`a - b - c`, `a - (b - c)`, false},
		{`a + b * c`, `(a + b) * c`, false},
		{`a ^ b ^ c`, `(a ^ b) ^ c`, false},
		{`2 ^ -a * b`, `2 ^ -(a * b)`, false},
		{`not a and b`, `not (a and b)`, false},
		{`a + b.length()`, `(a + b).length()`, false},
		{`"a b"`, `"a  b"`, false},
	} {
		if got := table.FormulaKey(c.a) == table.FormulaKey(c.b); got != c.same {
			t.Errorf("%s and %s: same is %t, want %t", c.a, c.b, got, c.same)
		}
	}
}

func TestColumn_FollowTrustsARecordedRewriteOnly(t *testing.T) {
	table := columnspec.Table{}
	spec := columnspec.Column{Type: "formula", Expression: new("add(1, 2)")}
	rewrite := columnspec.Rewrite{Sent: table.FormulaKey("add(1, 2)"), Stored: table.FormulaKey("1 + 2")}
	for stored, want := range map[string]string{"1 + 2": "add(1, 2)", "1 + 3": "1 + 3"} {
		have := notion.Column{Type: "formula", Formula: &notion.FormulaSettings{Expression: stored}}
		if got := *spec.Follow(have, table, rewrite).Expression; got != want {
			t.Errorf("with %s stored, state has %s, want %s", stored, got, want)
		}
	}
}

func selectColumnOf(names ...string) notion.Column {
	column := notion.Column{ID: "tier", Type: "select", Select: &notion.OptionSettings{}}
	for _, name := range names {
		column.Select.Options = append(column.Select.Options, notion.Option{ID: name, Name: name})
	}
	return column
}

func TestColumn_MergeOrdersOptions(t *testing.T) {
	for _, c := range []struct {
		configured, want string
		change           columnspec.Change
	}{
		{"b a", "a theirs b", columnspec.Change{}},
		{"b a", "b theirs a", columnspec.Change{Reorder: true}},
		{"first a middle b last", "first a theirs middle b last", columnspec.Change{}},
		{"B", "theirs b", columnspec.Change{DropOptions: []string{"a"}}},
	} {
		spec := columnspec.Column{Type: "select"}
		for name := range strings.FieldsSeq(c.configured) {
			spec.Options = append(spec.Options, columnspec.Option{Name: name})
		}
		next, err := spec.Merge(selectColumnOf("a", "theirs", "b"), c.change)
		var got []string
		for _, option := range property.OptionsOf(next) {
			got = append(got, option.Name)
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%q gives %q, %v; want %q", c.configured, got, err, c.want)
		}
	}
}

func TestWrite_moreOptionsThanAWriteTakes(t *testing.T) {
	var names []string
	for i := range 101 {
		names = append(names, fmt.Sprint(i))
	}
	have := selectColumnOf(names...)
	next, _ := columnspec.Column{Type: "select", Description: new("Why")}.Merge(have, columnspec.Change{})
	if write, err := columnspec.Write(have, next); err != nil || !write.KeepOptions {
		t.Errorf("a new description gives %+v, %v; want a write without options", write, err)
	}
	next, _ = columnspec.Column{Type: "select", Options: []columnspec.Option{{Name: "more"}}}.Merge(have, columnspec.Change{})
	if _, err := columnspec.Write(have, next); err == nil || !strings.Contains(err.Error(), "102 options") {
		t.Errorf("a new option gives %v, want an error that counts them", err)
	}
}

func TestColumn_prefix(t *testing.T) {
	for _, c := range []struct{ have, want, next, refusal string }{
		{"", "svc-2", "SVC-2", ""}, {"", "", "", ""}, {"T", "t", "T", ""},
		{"SVC", "", "", "cannot remove"}, {"", "T", "", "2 to 10"}, {"SVC", "MY_SVC", "", "2 to 10"}, {"", "1A", "", "2 to 10"}, {"", "ABCDEFGHIJK", "", "2 to 10"},
	} {
		have := notion.Column{Type: "unique_id", UniqueID: &notion.UniqueIDSettings{Prefix: c.have}}
		next, err := columnspec.Column{Type: "unique_id", Prefix: &c.want}.Merge(have, columnspec.Change{})
		if (err != nil) != (c.refusal != "") || err != nil && !strings.Contains(err.Error(), c.refusal) || err == nil && next.UniqueID.Prefix != c.next {
			t.Errorf("%+v: got %+v, %v", c, next.UniqueID, err)
		}
	}
	if columnspec.CanRetype("number", "unique_id") || columnspec.CanRetype("unique_id", "rich_text") || !columnspec.CanRetype("number", "rich_text") {
		t.Error("want no conversion to or from unique_id")
	}
}

func TestColumn_twoWayToItsOwnTable(t *testing.T) {
	next, err := columnspec.Column{Type: "relation", Self: new(true), SyncedName: new("Children")}.Merge(notion.Column{Name: "Parent"}, columnspec.Change{Target: "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"})
	if err != nil {
		t.Fatal(err)
	}
	if write, err := columnspec.Write(notion.Column{}, next); err != nil || write.Definition.Relation.Dual.Name != "Children" {
		t.Errorf("got %+v, %v", write, err)
	}
}

func TestColumn_Doubts(t *testing.T) {
	column := columnspec.Column{Type: "select", Options: []columnspec.Option{{Name: strings.Repeat("x", 100)}, {Name: strings.Repeat("x", 101)}}}
	if doubts := column.Doubts(); len(doubts) != 1 || !strings.HasPrefix(doubts[0], "options[1]: ") {
		t.Errorf("got %q", doubts)
	}
}

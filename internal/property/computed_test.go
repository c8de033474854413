package property_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestFormulaResults(t *testing.T) {
	for payload, want := range map[string]property.Formula{
		`{"type":"string","string":""}`:                            {Type: "string", String: new("")},
		`{"type":"string","string":null}`:                          {Type: "string"},
		`{"type":"number","number":0}`:                             {Type: "number", Number: new(property.Number(0))},
		`{"type":"boolean","boolean":false}`:                       {Type: "boolean", Boolean: new(false)},
		`{"type":"date","date":{"start":"2031-03-04","end":null}}`: {Type: "date", Date: &property.Date{Start: "2031-03-04"}},
		`{"type":"unsupported","unsupported":{}}`:                  {Type: "unsupported"},
		`{"type":"hologram","hologram":[1]}`:                       {Type: "hologram"},
		`{"type":"number","number":"Infinity"}`:                    {Type: "number"},
		`{"type":"boolean","boolean":[true]}`:                      {Type: "boolean"},
		`[]`:                                                       {},
	} {
		if diff := cmp.Diff(want, property.DecodeFormula(json.RawMessage(payload))); diff != "" {
			t.Errorf("%s:\n%s", payload, diff)
		}
	}
}

func TestRollupResults(t *testing.T) {
	for payload, want := range map[string]property.Rollup{
		`{"type":"number","number":0,"function":"count"}`:                                        {Type: "number", Function: "count", Number: new(property.Number(0))},
		`{"type":"number","number":null,"function":"max"}`:                                       {Type: "number", Function: "max"},
		`{"type":"number","number":{"value":1}}`:                                                 {Type: "number"},
		`{"type":"date","date":{"start":"2031-03-04"}}`:                                          {Type: "date", Date: &property.Date{Start: "2031-03-04"}},
		`{"type":"incomplete","incomplete":{}}`:                                                  {Type: "incomplete", MayBeCut: true},
		`{"type":"unsupported","unsupported":{}}`:                                                {Type: "unsupported"},
		`{"type":"array","array":[]}`:                                                            {Type: "array", Items: []string{}},
		`{"type":"array","array":[{"type":"relation","relation":[{"id":"a"}],"has_more":true}]}`: {Type: "array", Items: []string{"a"}, MayBeCut: true},
	} {
		if diff := cmp.Diff(want, property.DecodeRollup(json.RawMessage(payload), nil)); diff != "" {
			t.Errorf("%s:\n%s", payload, diff)
		}
	}
}

func TestRollupItemsAsStrings(t *testing.T) {
	for _, c := range []struct {
		itemType, payload string
		want              []string
	}{
		{"title", `[{"text":{"content":"a"}},{"text":{"content":"b"},"annotations":{"bold":true}}]`, []string{"ab"}},
		{"title", `{"text":{"content":"a"}}`, []string{"a"}},
		{"number", `1e21`, []string{"1000000000000000000000"}},
		{"number", `null`, nil},
		{"checkbox", `false`, []string{"false"}},
		{"status", `{"name":"Done"}`, []string{"Done"}},
		{"multi_select", `[{"name":"a"},{"name":"b"}]`, []string{"a", "b"}},
		{"date", `{"start":"2031-03-04","end":"2031-03-05"}`, []string{"2031-03-04/2031-03-05"}},
		{"people", `{"object":"group","id":"g"}`, []string{"group:g"}},
		{"files", `[{"name":"a.pdf","file":{"url":"https://h/a.pdf?X-Amz-Signature=f"}}]`, []string{"a.pdf"}},
		{"formula", `{"type":"boolean","boolean":true}`, []string{"true"}},
		{"formula", `{"type":"unsupported"}`, nil},
		{"unique_id", `{"prefix":"SVC","number":7}`, []string{"SVC-7"}},
		{"created_time", `"2031-03-04T09:30:00.000Z"`, []string{"2031-03-04T09:30:00.000Z"}},
		{"created_by", `{"object":"user","id":"u"}`, []string{"u"}},
		{"hologram", `[3]`, nil},
	} {
		got := property.DecodeRollup(json.RawMessage(`{"type":"array"}`), []notion.Property{{Type: c.itemType, Payload: json.RawMessage(c.payload)}})
		if !slices.Equal(got.Items, c.want) {
			t.Errorf("%s %s: got %q", c.itemType, c.payload, got.Items)
		}
	}
}

func TestRollupOverManyPagesIsReadWhole(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	const rollup = `{"rollup":{"relation_property_name":"relation","rollup_property_name":"Cost","function":%q}}`
	s.ChangeColumns(s.table, fmt.Sprintf(`"Total":`+rollup+`,"Each":`+rollup, "sum", "show_original"))
	s.readColumns(t)
	whole := func(column string) property.Rollup {
		cell, items, err := s.client.WholeProperty(t.Context(), s.row, s.columns[column].ID)
		if err != nil {
			t.Fatal(err)
		}
		return property.DecodeRollup(cell.Payload, items)
	}
	targets := s.addTargets(140)
	for _, count := range []int{40, 140} {
		var references []map[string]string
		for _, id := range targets[:count] {
			references = append(references, map[string]string{"id": id})
		}
		list, _ := json.Marshal(references)
		s.Edit(string(s.row), fmt.Sprintf(`"relation":{"relation":%s}`, list))
		if total := whole("Total"); total.Number == nil || int(*total.Number) != count*(count+1)/2 || total.MayBeCut {
			t.Errorf("the sum over %d pages is %+v", count, total)
		}
		if each := whole("Each"); len(each.Items) != count || each.Items[count-1] != fmt.Sprint(count) {
			t.Errorf("the items of %d pages are %q", count, each.Items)
		}
	}
}

func TestUniqueIDText(t *testing.T) {
	for payload, want := range map[string]string{
		`{"prefix":"SVC","number":7}`: "SVC-7", `{"prefix":null,"number":1000000}`: "1000000",
		`{"prefix":"SVC","number":null}`: "", `{"prefix":"SVC","number":"7a"}`: "",
	} {
		if got := property.DecodeUniqueID(json.RawMessage(payload)).String(); got != want {
			t.Errorf("%s: got %q", payload, got)
		}
	}
}

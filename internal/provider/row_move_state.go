package provider

import (
	"cmp"
	"context"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// delizeState is a notion_database_entry or notion_page of the delize/notion provider.
// It is decoded leniently, since that provider adds attributes without a new schema version.
type delizeState struct {
	ID           string              `json:"id"`
	Database     string              `json:"database"`
	ParentPageID string              `json:"parent_page_id"`
	Title        string              `json:"title"`
	Icon         string              `json:"icon"`
	Markdown     *string             `json:"markdown"`
	RichText     map[string]string   `json:"rich_text_properties"`
	Number       map[string]float64  `json:"number_properties"`
	Checkbox     map[string]bool     `json:"checkbox_properties"`
	Select       map[string]string   `json:"select_properties"`
	Status       map[string]string   `json:"status_properties"`
	URL          map[string]string   `json:"url_properties"`
	Email        map[string]string   `json:"email_properties"`
	Phone        map[string]string   `json:"phone_number_properties"`
	Date         map[string]string   `json:"date_properties"`
	MultiSelect  map[string][]string `json:"multi_select_properties"`
	Relation     map[string][]string `json:"relation_properties"`
	People       map[string][]string `json:"people_properties"`
}

func (r *rowResource) MoveState(context.Context) []resource.StateMover {
	if r.cellsOnly {
		return nil
	}
	return []resource.StateMover{{StateMover: moveFromDelize}}
}

func moveFromDelize(ctx context.Context, req resource.MoveStateRequest, resp *resource.MoveStateResponse) {
	// Other providers have a notion_page too. OpenTofu has another host, and 1.11.5 gives the last part alone.
	isDelize := strings.HasSuffix(req.SourceProviderAddress, "/delize/notion") || req.SourceProviderAddress == "notion"
	if !isDelize || req.SourceRawState == nil || (req.SourceTypeName != "notion_database_entry" && req.SourceTypeName != pageForm.name) {
		return
	}
	state, err := convertDelize(req.SourceRawState.JSON)
	if err != nil {
		resp.Diagnostics.AddError("Cannot read the state of "+req.SourceTypeName,
			"Use a removed block with destroy = false, and an import block, in place of moved. The cause: "+err.Error())
		return
	}
	resp.TargetState.Raw, resp.TargetIdentity.Raw = state.value(pageForm.wireType), idIdentity(state)
	saveRecord(ctx, resp.TargetPrivate, row.InheritedRecord(), &resp.Diagnostics)
}

// unmovedDelizePage converts the state of that provider's notion_page where it comes as this one's own, since OpenTofu
// 1.11.5 makes no move between types of one name. It has dropped parent_page_id by then, and the refresh finds the parent.
func unmovedDelizePage(stored []byte) (_ object, ok bool) {
	var own struct{ Parent json.RawMessage }
	if json.Unmarshal(stored, &own) != nil || own.Parent != nil {
		return nil, false
	}
	state, err := convertDelize(stored)
	return state, err == nil
}

func convertDelize(stored []byte) (object, error) {
	var source delizeState
	err := json.Unmarshal(stored, &source)
	id, idErr := notion.ParseID(source.ID)
	if err = cmp.Or(err, idErr); err != nil {
		return nil, err
	}
	return writeRow(object{}, row.Row{ID: id, Parent: cmp.Or(source.Database, source.ParentPageID), Markdown: source.Markdown, Cells: source.cells()}), nil
}

// cells keeps the same columns under management. The next refresh corrects their values.
func (s delizeState) cells() (cells []workspace.Cell) {
	add := func(kind *property.Kind, key string, value property.Value) {
		cells = append(cells, workspace.Cell{Kind: kind, Key: key, Value: value, Drifted: true})
	}
	add(property.TitleKind, "", property.NewPlainText(s.Title))
	if s.Icon != "" {
		add(property.IconKind, "", property.Value{property.Emoji(s.Icon)})
	}
	for key, words := range s.RichText {
		if delizeLink.MatchString(words) {
			add(property.FormattedTextKind, key, property.NewFormattedText(property.SpansFromMarkdown(words)))
		} else {
			add(property.RichTextKind, key, property.NewPlainText(words))
		}
	}
	for key, n := range s.Number {
		add(property.NumberKind, key, property.Value{property.Number(n)})
	}
	for key, on := range s.Checkbox {
		add(property.CheckboxKind, key, property.NewTick(on))
	}
	for key, start := range s.Date {
		add(property.DateKind, key, property.NewDate(property.Date{Start: start}))
	}
	singles := map[*property.Kind]map[string]string{
		property.SelectKind: s.Select, property.StatusKind: s.Status, property.URLKind: s.URL, property.EmailKind: s.Email, property.PhoneKind: s.Phone,
	}
	sets := map[*property.Kind]map[string][]string{property.MultiSelectKind: s.MultiSelect, property.RelationKind: s.Relation, property.PeopleKind: s.People}
	// Reading a string or a set of strings cannot fail.
	for _, t := range propertyTypes {
		for key, spelling := range singles[t.kind] {
			value, _ := t.read(tftypes.NewValue(tftypes.String, spelling))
			add(t.kind, key, value)
		}
		for key, spellings := range sets[t.kind] {
			value, _ := t.read(texts(t.wireType, spellings))
			add(t.kind, key, value)
		}
	}
	return cells
}

var delizeLink = regexp.MustCompile(`\[[^\]]+\]\([^)]+\)`)

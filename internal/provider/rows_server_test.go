package provider_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/provider"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// Faulty calls go through the framework, so it must come to what the shortcut does.
func TestAccRows_throughTheFrameworkAlone(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	holds := func(title, cost string) resource.TestCheckFunc {
		return check(func() error { return s.Find(s.table, title).Differs(cells{"Cost": cost}) })
	}
	s.save(costs(2)...)
	resource.UnitTest(t, resource.TestCase{
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			"notion": func() (tfprotov6.ProviderServer, error) { return provider.NewFrameworkServer(s.settings), nil },
		},
		Steps: []resource.TestStep{
			{Config: s.fromFile(), Check: holds("Row 001", "1")},
			{PreConfig: func() { s.Edit(s.id("Row 001"), `"Cost":{"number":9}`) }, Config: s.fromFile(), Check: holds("Row 001", "1")},
			{Config: s.fromMap(`{ "Row 001" = { Cost = 5, Tags = [] } }`), Check: all(holds("Row 001", "5"), s.hasRows(s.table, 1))},
		},
		CheckDestroy: s.hasRows(s.table, 0),
	})
}

func TestAccRows_importsByIdentity(t *testing.T) {
	needs(t, tfcli.Identity)
	s := newSheet(t, notionmock.Options{})
	s.AddRow(s.table, "Row 000", `"Cost":{"number":0}`)
	s.save(costs(2)...)
	s.Forget()
	s.settle(s.fromFile() + "import {\n to = notion_rows.all\n identity = { id = local.table }\n}").has("1 imported")
	s.writes(1)
	s.holdsCosts(2)
	if id := s.terraform.state().Resources[0].Instances[0].Identity["id"]; id != s.table.ID {
		t.Errorf("the identity is %v, want %s", id, s.table.ID)
	}
}

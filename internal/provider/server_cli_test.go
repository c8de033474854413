package provider_test

import (
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccPageProperties_nullPageIDIsAPlanError(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	row := l.AddRow(l.table("table", everyColumn), "Row", "")
	terraform := l.cli()
	terraform.write("main.tf", l.config(`
	variable "page_id" {
	  type    = string
	  default = null
	}
	resource "notion_page_properties" "cells" {
	  page_id = var.page_id
	  properties { number = { Cost = 7 } }
	}`))
	terraform.run("apply", "-auto-approve", "-var=page_id="+row)
	l.Forget()
	terraform.fails("Missing Configuration for Required Attribute … page_id", "plan")
	terraform.fails("Missing Configuration for Required Attribute … page_id", "apply", "-auto-approve")
	if err := all(l.sent(notiontest.Writes, 0), check(func() error { return l.Row(row).Differs(cells{"Cost": "7"}) }))(nil); err != nil {
		t.Error(err)
	}
	terraform.run("plan", "-detailed-exitcode", "-var=page_id="+row)
}

func TestAccPage_configuredIDIsAValidationError(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	terraform := l.cli()
	terraform.write("main.tf", l.row("id = %q", l.Page))
	terraform.fails("Invalid Configuration for Read-Only Attribute … id =", "validate")
}

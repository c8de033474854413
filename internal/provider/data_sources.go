package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
)

func (p *notionProvider) DataSources(context.Context) []func() datasource.DataSource {
	return nil
}

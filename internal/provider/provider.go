// Package provider is the Terraform side: schemas, conversion and diagnostics.
// What to read and write is decided in the packages below it.
package provider

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
)

// Settings holds what the configuration cannot set. All but Version are for tests.
type Settings struct {
	Version      string
	Clock        notion.Clock
	StallTimeout time.Duration
	JournalDir   string
}

type notionProvider struct {
	settings Settings
	run      atomic.Pointer[run.Run]
}

var (
	_ provider.ProviderWithFunctions      = (*notionProvider)(nil)
	_ provider.ProviderWithValidateConfig = (*notionProvider)(nil)
)

func (p *notionProvider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "notion", p.settings.Version
}

func (p *notionProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{newPageResource, newPagePropertiesResource, newRowsResource, newDatabaseResource}
}

func (p *notionProvider) Functions(context.Context) []func() function.Function {
	return []func() function.Function{newIDFunction, newMarkdownFunction}
}

// configured gives a resource the run. It stays nil during validation.
type configured struct{ run *run.Run }

func (c *configured) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	c.run, _ = req.ProviderData.(*run.Run)
}

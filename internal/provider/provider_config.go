package provider

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// silent is the one value of notifications.
const silent = "silent"

type providerModel struct {
	Token             types.String `tfsdk:"token"`
	BaseURL           types.String `tfsdk:"base_url"`
	CreateOptions     types.Bool   `tfsdk:"create_options"`
	RequestsPerMinute types.Int64  `tfsdk:"requests_per_minute"`
	Notifications     types.String `tfsdk:"notifications"`
	RetryTimeout      types.String `tfsdk:"retry_timeout"`
	BatchReads        types.Bool   `tfsdk:"batch_reads"`
	CheckSchema       types.Bool   `tfsdk:"check_schema"`
}

func (p *notionProvider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages rows of Notion databases, and the databases themselves, beside the people who edit them.",
		Attributes: map[string]schema.Attribute{
			"token": schema.StringAttribute{Optional: true, Sensitive: true,
				MarkdownDescription: "A connection's token, or a personal access token. Defaults to `NOTION_TOKEN`, then `NOTION_API_TOKEN`."},
			"base_url": schema.StringAttribute{Optional: true,
				MarkdownDescription: "The API's origin, without `/v1`: HTTPS, or HTTP on loopback. Defaults to `NOTION_BASE_URL`, then `" + notion.DefaultBaseURL + "`."},
			"create_options": schema.BoolAttribute{Optional: true,
				MarkdownDescription: "Whether a row may create a select or multi-select option that its column lacks. The default, `true`, makes that a plan warning; `false` makes it an error."},
			"requests_per_minute": schema.Int64Attribute{Optional: true, Validators: []validator.Int64{int64validator.AtLeast(1)},
				MarkdownDescription: "A ceiling on requests, for a token that other programs share. Unset, the provider goes as fast as Notion allows."},
			"notifications": schema.StringAttribute{Optional: true, Validators: []validator.String{stringvalidator.OneOf(silent)},
				MarkdownDescription: "`\"silent\"` asks Notion not to notify the people whom a row names or mentions when the provider creates or updates it. Unset, nothing is asked."},
			"retry_timeout": schema.StringAttribute{Optional: true,
				MarkdownDescription: "How long one operation may wait and retry, such as `\"90s\"`. Defaults to `\"10m\"`."},
			"batch_reads": schema.BoolAttribute{Optional: true,
				MarkdownDescription: "Whether to refresh rows from shared queries, which may lag some seconds behind an edit. Defaults to `true`. With `false`, each row costs a request."},
			"check_schema": schema.BoolAttribute{Optional: true,
				MarkdownDescription: "Whether the plan checks rows against their table's columns. Defaults to `true`. Set `false` to leave the checks to apply, as when another tool adds a column in the same run."},
		},
	}
}

func (p *notionProvider) ValidateConfig(ctx context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse) {
	var model providerModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	checkBaseURL(model.BaseURL.ValueString(), "base_url", &resp.Diagnostics)
	model.retryTimeout(&resp.Diagnostics)
}

func (p *notionProvider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	var model providerModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() {
		return
	}
	var client *notion.Client
	if model.Token.IsUnknown() || model.BaseURL.IsUnknown() {
		resp.Diagnostics.AddWarning("Notion is not read in this plan",
			"The provider's token or base_url is not known until apply, so nothing is refreshed or checked against its table. "+
				"The apply overwrites only what this plan's diff shows. If it finds more, it writes nothing to that row, which Terraform words as an inconsistent final plan: plan again.")
	} else if client = p.connect(model, &resp.Diagnostics); client == nil {
		return
	}
	isOn := func(flag types.Bool) bool { return !flag.Equal(types.BoolValue(false)) }
	shared := run.New(client, workspace.Options{
		CreateOptions: isOn(model.CreateOptions), BatchReads: isOn(model.BatchReads), CheckSchema: isOn(model.CheckSchema),
	}, cmp.Or(p.settings.JournalDir, journalDir()))
	p.run.Store(shared)
	resp.ResourceData, resp.DataSourceData, resp.ListResourceData = shared, shared, shared
}

func (p *notionProvider) connect(model providerModel, diags *diag.Diagnostics) *notion.Client {
	config := notion.Config{
		Token:             strings.TrimSpace(cmp.Or(model.Token.ValueString(), os.Getenv("NOTION_TOKEN"), os.Getenv("NOTION_API_TOKEN"))),
		BaseURL:           cmp.Or(model.BaseURL.ValueString(), os.Getenv("NOTION_BASE_URL")),
		UserAgent:         "terraform-provider-notion/" + p.settings.Version,
		RequestsPerMinute: int(model.RequestsPerMinute.ValueInt64()),
		RetryTimeout:      model.retryTimeout(diags),
		Silent:            model.Notifications.ValueString() == silent,
		StallTimeout:      p.settings.StallTimeout,
		Clock:             p.settings.Clock,
	}
	if config.Token == "" {
		diags.AddAttributeError(path.Root("token"), "No Notion token", notion.TokenHelp)
	} else if strings.ContainsFunc(config.Token, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }) {
		diags.AddAttributeError(path.Root("token"), "Invalid Notion token",
			`It holds a space or a character that no token has. Give the token alone, without "Bearer". `+notion.TokenHelp)
	}
	// The argument has been validated, so a fault here is the environment's.
	if checkBaseURL(config.BaseURL, "NOTION_BASE_URL", diags); diags.HasError() {
		return nil
	}
	client, err := notion.New(config)
	if err != nil {
		diags.AddError("Cannot set up the client", err.Error())
	}
	return client
}

func checkBaseURL(text, source string, diags *diag.Diagnostics) {
	if _, err := notion.ParseBaseURL(text); text != "" && err != nil {
		diags.AddAttributeError(path.Root("base_url"), "Invalid "+source, problem.Sentence(err.Error()))
	}
}

func (m providerModel) retryTimeout(diags *diag.Diagnostics) time.Duration {
	if m.RetryTimeout.IsNull() || m.RetryTimeout.IsUnknown() {
		return 0
	}
	timeout, err := time.ParseDuration(m.RetryTimeout.ValueString())
	if err != nil || timeout <= 0 {
		diags.AddAttributeError(path.Root("retry_timeout"), "Invalid retry_timeout",
			fmt.Sprintf(`%s is not a positive duration. Write a number and a unit, such as "90s" or "10m".`, m.RetryTimeout))
	}
	return timeout
}

// journalDir is in Terraform's data folder. Without one it is in the user's cache.
func journalDir() string {
	data := cmp.Or(os.Getenv("TF_DATA_DIR"), ".terraform")
	if info, err := os.Stat(data); err == nil && info.IsDir() {
		return filepath.Join(data, "notion")
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	here, _ := os.Getwd()
	return filepath.Join(cache, "terraform-provider-notion", string(property.DigestOf(here)))
}

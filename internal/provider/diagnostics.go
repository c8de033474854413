package provider

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// report adds the problems, and returns whether there is any error by now.
func report(diags *diag.Diagnostics, problems problem.List) (failed bool) {
	for _, found := range problems {
		var diagnostic diag.Diagnostic = diag.NewErrorDiagnostic(found.Summary, found.Detail)
		if found.Warning {
			diagnostic = diag.NewWarningDiagnostic(found.Summary, found.Detail)
		}
		if found.At != (problem.Location{}) {
			diagnostic = diag.WithPath(pathOf(found.At), diagnostic)
		}
		diags.Append(diagnostic)
	}
	return diags.HasError()
}

func pathOf(at problem.Location) path.Path {
	switch {
	case at.Type != "":
		return path.Root("properties").AtName(at.Type).AtMapKey(at.Key)
	case at.Key != "":
		return path.Root(at.Attribute).AtMapKey(at.Key)
	}
	return path.Root(at.Attribute)
}

// reportInvalid adds an error, if there is one, that names the attribute.
func reportInvalid(diags *diag.Diagnostics, at problem.Location, err error) {
	if err != nil {
		diags.AddAttributeError(pathOf(at), "Invalid "+at.String(), problem.Sentence(err.Error()))
	}
}

func protocolDiagnostics(diags diag.Diagnostics) (converted []*tfprotov6.Diagnostic) {
	for _, d := range diags {
		diagnostic := &tfprotov6.Diagnostic{Severity: tfprotov6.DiagnosticSeverityError, Summary: d.Summary(), Detail: d.Detail()}
		if d.Severity() == diag.SeverityWarning {
			diagnostic.Severity = tfprotov6.DiagnosticSeverityWarning
		}
		if located, ok := d.(diag.DiagnosticWithPath); ok {
			diagnostic.Attribute = tftypes.NewAttributePath()
			for _, step := range located.Path().Steps() {
				switch step := step.(type) {
				case path.PathStepAttributeName:
					diagnostic.Attribute = diagnostic.Attribute.WithAttributeName(string(step))
				case path.PathStepElementKeyString:
					diagnostic.Attribute = diagnostic.Attribute.WithElementKeyString(string(step))
				}
			}
		}
		converted = append(converted, diagnostic)
	}
	return converted
}

// withWayToDestroy is for the errors of an existing resource, since terraform destroy begins with an ordinary plan.
func withWayToDestroy(problems problem.List) problem.List {
	for i := range problems {
		if !problems[i].Warning {
			problems[i].Detail = strings.TrimSuffix(problems[i].Detail, "\n") + "\n\nIf this run is a terraform destroy, -refresh=false gets it past this."
		}
	}
	return problems
}

// reportDoubts adds a warning for each thing that Notion may refuse or alter.
func reportDoubts(diags *diag.Diagnostics, at problem.Location, doubts ...string) {
	for _, doubt := range doubts {
		if doubt != "" {
			diags.AddAttributeWarning(pathOf(at), "Notion may not keep "+at.String()+" as it is written", problem.Sentence(doubt))
		}
	}
}

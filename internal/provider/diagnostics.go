package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// report adds the problems, and returns whether there is any error by now.
func report(diags *diag.Diagnostics, problems workspace.Problems) (failed bool) {
	for _, problem := range problems {
		var diagnostic diag.Diagnostic = diag.NewErrorDiagnostic(problem.Summary, problem.Detail)
		if problem.Warning {
			diagnostic = diag.NewWarningDiagnostic(problem.Summary, problem.Detail)
		}
		if problem.At != (workspace.Location{}) {
			diagnostic = diag.WithPath(pathOf(problem.At), diagnostic)
		}
		diags.Append(diagnostic)
	}
	return diags.HasError()
}

func pathOf(at workspace.Location) path.Path {
	switch {
	case at.Kind != nil:
		return path.Root("properties").AtName(at.Kind.Name).AtMapKey(at.Key)
	case at.Key != "":
		return path.Root(at.Attribute).AtMapKey(at.Key)
	}
	return path.Root(at.Attribute)
}

// reportInvalid adds an error, if there is one, that names the attribute.
func reportInvalid(diags *diag.Diagnostics, at workspace.Location, err error) {
	if err != nil {
		diags.AddAttributeError(pathOf(at), "Invalid "+at.String(), workspace.Sentence(err.Error()))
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

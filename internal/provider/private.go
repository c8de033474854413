package provider

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

const recordKey = "record"

// privateData is the framework's private state, whose type is not exported.
type privateData interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// privateMap is private state outside the framework. Its JSON is the same as the framework's.
type privateMap map[string][]byte

func (p privateMap) GetKey(_ context.Context, key string) ([]byte, diag.Diagnostics) {
	return p[key], nil
}

func (p privateMap) SetKey(_ context.Context, key string, value []byte) diag.Diagnostics {
	p[key] = value
	return nil
}

func loadRecord[R any](ctx context.Context, private privateData, diags *diag.Diagnostics) (record R) {
	encoded, found := private.GetKey(ctx, recordKey)
	if diags.Append(found...); encoded == nil {
		return record
	}
	if err := json.Unmarshal(encoded, &record); err != nil {
		diags.AddError("Cannot read the resource's private state",
			fmt.Sprintf("A newer version of the provider may have written it. Upgrade, or remove the resource from state and import it again. %s", err))
	}
	return record
}

func saveRecord[R any](ctx context.Context, private privateData, record R, diags *diag.Diagnostics) {
	encoded, err := json.Marshal(record)
	if err != nil {
		diags.AddError("Cannot write the resource's private state", err.Error())
		return
	}
	diags.Append(private.SetKey(ctx, recordKey, encoded)...)
}

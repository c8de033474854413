package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// NewFrameworkServer returns the provider without its shortcut.
func NewFrameworkServer(settings Settings) tfprotov6.ProviderServer {
	return NewServer(settings).(*server).frameworkServer
}

// ShortcutResources returns the resources that the shortcut serves, by name.
func ShortcutResources() map[string]resource.Resource {
	s, served := NewServer(Settings{}).(*server), map[string]resource.Resource{}
	for _, create := range s.provider.Resources(context.Background()) {
		var metadata resource.MetadataResponse
		if create().Metadata(context.Background(), resource.MetadataRequest{}, &metadata); s.rowCall(metadata.TypeName) != nil {
			served[metadata.TypeName] = create()
		}
	}
	return served
}

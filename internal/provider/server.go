package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// NewServer returns the provider, speaking protocol 6.
func NewServer(settings Settings) tfprotov6.ProviderServer {
	return providerserver.NewProtocol6(&notionProvider{settings: settings})()
}

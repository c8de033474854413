// Command terraform-provider-notion serves the provider to Terraform.
package main

import (
	"flag"
	"log"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"github.com/notion-rows/terraform-provider-notion/internal/provider"
)

const address = "registry.terraform.io/notion-rows/notion"

// version is set by the build.
var version = "dev"

func main() {
	attach := flag.Bool("debug", false, "wait for Terraform to attach, for use with a debugger")
	flag.Parse()
	tune()

	var options []tf6server.ServeOpt
	if *attach {
		options = append(options, tf6server.WithManagedDebug())
	}
	serve := func() tfprotov6.ProviderServer { return provider.NewServer(provider.Settings{Version: version}) }
	if err := tf6server.Serve(address, serve, options...); err != nil {
		log.Fatal(err)
	}
}

// tune removes the two largest costs of a big plan, unless the user has chosen otherwise.
func tune() {
	// With logging off, the plugin libraries still write trace logs that Terraform parses and discards.
	if !slices.ContainsFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "TF_LOG") && !strings.HasSuffix(v, "=") }) {
		for _, name := range []string{"TF_LOG_SDK", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_SDK_PROTO", "TF_LOG_PROVIDER_NOTION"} {
			_ = os.Setenv(name, "off")
		}
	}
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
}

// paceCollector lets a small heap more than double between collections, which is fast, and a large one grow by only a part, which is small.
// It runs again after each collection.
func paceCollector() {
	const headroom, leastPercent, mostPercent = 56 << 20, 33, 150
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*headroom/(live[0].Value.Uint64()+1), leastPercent), mostPercent)))
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}

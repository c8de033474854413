package provider_test

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"github.com/notion-rows/terraform-provider-notion/internal/provider"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// cli runs Terraform's own commands, for what the testing library has no step for.
type cli struct {
	t   *testing.T
	lab *lab
	dir string
	tfcli.CLI
	// aliases are further provider sources that the provider answers to.
	aliases []string
}

// testedCLI is the Terraform or OpenTofu that the tests run.
var testedCLI = sync.OnceValue(func() tfcli.CLI {
	return must(tfcli.Identify(context.Background(), must(tfcli.Find(context.Background()))))
})

func (l *lab) cli() *cli {
	l.t.Helper()
	l.runsACLI()
	return &cli{t: l.t, lab: l, dir: l.t.TempDir(), CLI: testedCLI()}
}

func (l *lab) runsACLI() {
	l.t.Helper()
	if !strings.HasPrefix(l.t.Name(), "TestAcc") {
		l.t.Error("the name of a test that runs a CLI must begin with TestAcc, so that make testcli repeats it on each")
	}
}

// needs skips a test on a CLI that lacks the feature.
func needs(t *testing.T, feature tfcli.Feature) {
	t.Helper()
	if !testedCLI().Has(feature) {
		t.Skipf("%s lacks %s", testedCLI(), feature.Name)
	}
}

func (c *cli) write(name, content string) {
	c.t.Helper()
	if err := os.WriteFile(filepath.Join(c.dir, name), []byte(content), 0o600); err != nil {
		c.t.Fatal(err)
	}
}

func (c *cli) read(name string) string {
	c.t.Helper()
	content, err := os.ReadFile(filepath.Join(c.dir, name))
	if err != nil {
		c.t.Fatal(err)
	}
	return string(content)
}

// command serves a new provider in this process for the one command, until stop is called.
func (c *cli) command(args ...string) (cmd *exec.Cmd, stop func()) {
	c.t.Helper()
	ctx, stop := context.WithCancel(c.t.Context())
	attachments := map[string]any{}
	for _, source := range append([]string{tfcli.Source}, c.aliases...) {
		address := c.Registry() + "/" + source
		ready := make(chan *plugin.ReattachConfig)
		go func() {
			// A failure to serve shows as the command failing to attach.
			_ = tf6server.Serve(address, func() tfprotov6.ProviderServer { return provider.NewServer(c.lab.settings) },
				tf6server.WithDebug(ctx, ready, make(chan struct{})), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
				tf6server.WithLoggingSink(c.t), tf6server.WithoutLogStderrOverride())
		}()
		served := <-ready
		attachments[address] = map[string]any{
			"Protocol": served.Protocol, "ProtocolVersion": 6, "Pid": served.Pid, "Test": true,
			"Addr": map[string]string{"Network": served.Addr.Network(), "String": served.Addr.String()},
		}
	}
	encoded, err := json.Marshal(attachments)
	if err != nil {
		c.t.Fatal(err)
	}
	cmd = exec.Command(c.Path, slices.Concat(strings.Fields(args[0]), []string{"-no-color"}, args[1:])...)
	cmd.Dir, cmd.Env = c.dir, append(os.Environ(), "TF_INPUT=0", "TF_REATTACH_PROVIDERS="+string(encoded))
	return cmd, stop
}

func (c *cli) try(args ...string) (string, error) {
	c.t.Helper()
	cmd, stop := c.command(args...)
	defer stop()
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (c *cli) run(args ...string) string {
	c.t.Helper()
	out, err := c.try(args...)
	if err != nil {
		c.t.Fatalf("terraform %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return out
}

func (c *cli) planIsEmpty() {
	c.t.Helper()
	c.run("plan", "-detailed-exitcode")
}

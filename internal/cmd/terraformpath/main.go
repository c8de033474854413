// Command terraformpath prints the path of the Terraform or OpenTofu that make
// and the CI scripts use, fetching one if there is none.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

func main() {
	path, err := tfcli.Find(context.Background())
	if err != nil {
		fmt.Fprintln(os.Stderr, "terraformpath:", err)
		os.Exit(1)
	}
	fmt.Println(path)
}

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// The kernel keeps each process's peak, so only growth in a provider's last interval can be missed.
const memoryInterval = 100 * time.Millisecond

// watchProviderMemory follows the providers that Terraform starts. Stopping it gives the highest
// resident size, in bytes, that any reached. It needs Linux's /proc, and gives 0 elsewhere.
func watchProviderMemory(terraform int) (stop func() int64) {
	stopped, result := make(chan struct{}), make(chan int64)
	go func() {
		ticker := time.NewTicker(memoryInterval)
		defer ticker.Stop()
		var peak int64
		for {
			select {
			case <-stopped:
				result <- peak
				return
			case <-ticker.C:
				for _, child := range children(terraform) {
					peak = max(peak, providerPeak(child))
				}
			}
		}
	}()
	return func() int64 {
		close(stopped)
		return <-result
	}
}

// children ignores errors, since threads and processes end at any moment.
func children(parent int) (ids []string) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		ids = append(ids, strings.Fields(string(text))...)
	}
	return ids
}

func providerPeak(id string) int64 {
	status, _ := os.ReadFile("/proc/" + id + "/status")
	return parseProviderPeak(string(status))
}

// parseProviderPeak checks the name, as a child reports Terraform's own memory until it has begun to run the provider.
func parseProviderPeak(status string) int64 {
	_, rest, _ := strings.Cut(status, "VmHWM:")
	fields := strings.Fields(rest)
	if len(fields) == 0 || !strings.HasPrefix(status, "Name:\tterraform-prov") {
		return 0
	}
	kibibytes, _ := strconv.ParseInt(fields[0], 10, 64)
	return kibibytes << 10
}

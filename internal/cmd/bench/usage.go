package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	// The kernel keeps each process's peak and totals, so only a provider's last interval can be missed.
	sampleInterval = 100 * time.Millisecond
	// clockTick is the unit of times in /proc.
	clockTick = 10 * time.Millisecond
)

// usage is what the providers of one command took. It is zero if none ran, or the system has no /proc.
type usage struct {
	peakBytes int64
	cpu       time.Duration
}

// watchProviders follows the providers that Terraform starts. Stopping it gives
// the highest resident size that any reached, and the processor time of all.
func watchProviders(terraform int) (stop func() usage) {
	stopped, result := make(chan struct{}), make(chan usage)
	go func() {
		ticker := time.NewTicker(sampleInterval)
		defer ticker.Stop()
		var total usage
		counted := map[string]time.Duration{}
		for {
			select {
			case <-stopped:
				result <- total
				return
			case <-ticker.C:
				for _, child := range children(terraform) {
					total.peakBytes = max(total.peakBytes, parseProviderPeak(readProc(child, "status")))
					more := max(parseProviderCPU(readProc(child, "stat"))-counted[child], 0)
					counted[child] += more
					total.cpu += more
				}
			}
		}
	}()
	return func() usage {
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

func readProc(id, file string) string {
	text, _ := os.ReadFile("/proc/" + id + "/" + file)
	return string(text)
}

// parseProviderCPU adds the user and system times, which are the 12th and 13th fields after the name.
func parseProviderCPU(stat string) time.Duration {
	_, rest, _ := strings.Cut(stat, "(terraform-provi)")
	fields := strings.Fields(rest)
	if len(fields) < 13 {
		return 0
	}
	user, _ := strconv.Atoi(fields[11])
	system, _ := strconv.Atoi(fields[12])
	return time.Duration(user+system) * clockTick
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

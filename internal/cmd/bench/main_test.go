package main

import (
	"io"
	"strings"
	"testing"
	"time"
)

func TestDictatedTimeCountsWholeWindows(t *testing.T) {
	for requests, want := range map[int]time.Duration{1: 0, 180: 0, 181: time.Minute, 1000: 5 * time.Minute} {
		if got := dictated(requests, 180); got != want {
			t.Errorf("%d requests take %s, want %s", requests, got, want)
		}
	}
	if got, want := overLimit(309*time.Second, 5*time.Minute), "+3.0% on the 300 s that the limit dictates"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMedianKeepsTheHighestPeak(t *testing.T) {
	got := median([]cost{{wall: 9}, {wall: 1, usage: usage{peakBytes: 7}}, {wall: 5, usage: usage{peakBytes: 2, cpu: 4}, requests: 3}})
	if want := (cost{wall: 5, usage: usage{peakBytes: 7, cpu: 4}, requests: 3}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOnlyAProvidersMemoryCounts(t *testing.T) {
	for status, want := range map[string]int64{
		"Name:\tterraform-provi\nVmHWM:\t    2048 kB\nVmRSS:\t 1 kB\n": 2 << 20,
		"Name:\tterraform\nVmHWM:\t    2048 kB\n":                      0,
		"Name:\tterraform-provi\nState:\tZ (zombie)\n":                 0,
	} {
		if got := parseProviderPeak(status); got != want {
			t.Errorf("%q gives %d, want %d", status, got, want)
		}
	}
}

func TestOnlyAProvidersTimeCounts(t *testing.T) {
	const fields = " S 1 2 3 0 -1 4194304 900 0 0 0 270 30 5 5 20 0"
	for stat, want := range map[string]time.Duration{"7 (terraform-provi)" + fields: 3 * time.Second, "7 (terraform)" + fields: 0, "": 0} {
		if got := parseProviderCPU(stat); got != want {
			t.Errorf("%q gives %s, want %s", stat, got, want)
		}
	}
}

func TestWrongFlagsAreRefused(t *testing.T) {
	for args, want := range map[string]string{"-rows 10,x": `"x"`, "-rows 0": `"0"`, "-table-rows y": `-table-rows takes`, "-cases plan": "limited-plan", "-plans 0": "at least 1", "100": "unexpected"} {
		if _, err := parseFlags(strings.Fields(args), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want an error with %q", args, err, want)
		}
	}
}

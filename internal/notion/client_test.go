package notion

import (
	"strings"
	"testing"
	"time"
)

func TestParseBaseURL(t *testing.T) {
	for text, want := range map[string]string{
		"https://api.notion.com":          "https://api.notion.com",
		" HTTPS://Proxy.example:8443/ \n": "https://proxy.example:8443",
		"http://127.0.0.1:8080":           "http://127.0.0.1:8080",
		"http://LocalHost:8080/":          "http://localhost:8080",
		"http://[::1]:8080":               "http://[::1]:8080",
	} {
		if got, err := ParseBaseURL(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"":                                   "not a URL",
		"api.notion.com":                     "not a URL",
		"ftp://proxy.example":                "not a URL",
		"https://:443":                       "not a URL",
		"https://proxy.example/v1":           "use https://proxy.example",
		"https://proxy.example?key=hunter2":  "origin alone",
		"https://proxy.example#hunter2":      "origin alone",
		"https://user:hunter2@proxy.example": "origin alone",
		"http://proxy.example":               "loopback only",
		"http://proxy.example/v1":            "loopback only",
		"http://192.0.2.1":                   "loopback only",
		"http://localhost.example":           "loopback only",
		"http://127.0.0.1.example":           "loopback only",
		"http://127.0.0.1@proxy.example":     "loopback only",
	} {
		if _, err := ParseBaseURL(text); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestNewChecksTheBaseURL(t *testing.T) {
	if _, err := New(Config{BaseURL: "http://proxy.example"}); err == nil {
		t.Error("plain HTTP was accepted")
	}
}

func TestServerTimeFollowsNotionAndNeverGoesBack(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		for _, step := range []time.Duration{-time.Hour, -time.Minute} {
			r.mock.Advance(step)
			r.must(r.read(r.ctx))
			if got := r.ServerTime().Sub(r.began); got != -time.Hour {
				r.Errorf("Notion's clock is taken to be %s ahead", got)
			}
		}
	})
}

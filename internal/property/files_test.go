package property_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestHostedFileSurvivesBeingSentBack(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	if _, err := s.write(property.FilesKind, one(property.File{Name: "Hosts v1.2", Content: new("bytes")})); err != nil {
		t.Fatal(err)
	}
	first, _, err := s.read(property.FilesKind)
	if err != nil {
		t.Fatal(err)
	}
	second := s.roundTrip(t, property.FilesKind, first)
	if first[0] == second[0] || !slices.Equal(first.Digests(), second.Digests()) || !strings.Contains(s.lastWrite(), `"type":"file"`) {
		t.Errorf("read %#v, sent %s, read %#v", first, s.lastWrite(), second)
	}
	if err := s.Row(string(s.row)).Differs(map[string]string{"files": notiontest.Hosted("Hosts v1.2", "bytes")}); err != nil {
		t.Error(err)
	}
	if shown := fmt.Sprint(first, property.Label(first[0]), first[0].Key()); strings.Contains(shown, "X-Amz") {
		t.Errorf("the signature shows: %s", shown)
	}
}

func TestPairingFilesThatShareAName(t *testing.T) {
	ours := property.Fingerprint{Planned: "1", SHA256: "1"}
	have := property.Value{
		property.File{Name: "a", URL: "https://example.com/a"},
		property.File{Name: "a", HostedURL: "https://h/1/a", Fingerprint: ours},
		property.File{Name: "a", HostedURL: "https://h/2/a"},
	}
	keep, upload := property.File{Name: "a"}, property.File{Source: "moved/a", Fingerprint: ours}
	changed := property.File{Source: "a", Fingerprint: property.Fingerprint{Planned: "1", SHA256: "2"}}
	for name, c := range map[string]struct {
		want  property.Value
		pairs []int
	}{
		"a name keeps other people's file first": {property.Value{keep, upload}, []int{2, 1}},
		"a name never keeps a link":              {property.Value{keep, keep, keep}, []int{2, 1, property.Unpaired}},
		"changed bytes match nothing":            {property.Value{changed}, []int{property.Unpaired}},
	} {
		if got := property.FilesKind.Pair(c.want, have); !slices.Equal(got, c.pairs) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestFileNames(t *testing.T) {
	for _, c := range []struct {
		file         property.File
		name, upload string
	}{
		{property.File{Source: "docs/runbook.pdf"}, "runbook.pdf", "runbook.pdf"},
		{property.File{Name: "Runbook", Source: "docs/runbook.pdf"}, "Runbook", "runbook.pdf"},
		{property.File{Name: "Runbook v1.2", Source: "docs/runbook.pdf"}, "Runbook v1.2", "runbook.pdf"},
		{property.File{Name: "No. 1 runbook", Source: "docs/runbook.pdf"}, "No. 1 runbook", "runbook.pdf"},
		{property.File{Name: "hosts.txt", Source: "hosts.tpl"}, "hosts.txt", "hosts.txt"},
		{property.File{Name: "Report for example.com", Source: "r.pdf"}, "Report for example.com", "r.pdf"},
		{property.File{Name: "About notes.md", Source: "r.PDF"}, "About notes.md", "r.PDF"},
		{property.File{Name: "example.com", Source: "r.psd"}, "example.com", "r.psd"},
		{property.File{Name: "logo.png", Source: "build/logo.tmp"}, "logo.png", "logo.png"},
		{property.File{Name: "app.txt", Source: "app.yaml"}, "app.txt", "app.txt"},
		{property.File{Name: "Hosts of example.com", Content: new("")}, "Hosts of example.com", "Hosts of example.com.txt"},
		{property.File{Name: "logs.7z", Content: new("")}, "logs.7z", "logs.7z"},
		{property.File{Source: "conf.d/hosts"}, "hosts", "hosts.txt"},
	} {
		if c.file.String() != c.name || c.file.UploadName() != c.upload {
			t.Errorf("%#v is named %q and uploaded as %q", c.file, c.file, c.file.UploadName())
		}
	}
	for link, want := range map[string]string{
		"https://example.com/a/b%20c.pdf?x=1":            "b c.pdf",
		"https://example.com/50%off":                     "50%off",
		"https://example.com/":                           "https://example.com/",
		"https://example.com/caf%E9":                     "caf_",
		"https://example.com/" + strings.Repeat("🛒", 51): strings.Repeat("🛒", 50),
	} {
		if got := (property.File{URL: link}).String(); got != want {
			t.Errorf("%s is named %q", link, got)
		}
	}
}

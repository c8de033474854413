package notion

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// failEachStepOnce breaks every other write, so each step fails and its repeat goes through.
func failEachStepOnce(mock *notionmock.Server, fault notionmock.Fault) {
	broken := false
	mock.SetFaults(func(request notionmock.Request) *notionmock.Fault {
		if request.Method == "GET" {
			return nil
		}
		if broken = !broken; broken {
			return &fault
		}
		return nil
	})
}

func TestUploadDeliversTheBytes(t *testing.T) {
	content := make([]byte, singlePartLimit+1)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	for name, c := range map[string]struct {
		filename    string
		size, sends int
		fault       *notionmock.Fault
	}{
		"small":                    {"a.pdf", 1000, 1, nil},
		"empty":                    {"a.txt", 0, 1, nil},
		"odd name":                 {"é \"q\"\r\n\\.txt", 10, 1, nil},
		"largest single part":      {"a.pdf", singlePartLimit, 1, nil},
		"refused once":             {"a.pdf", 1000, 2, &notionmock.Fault{Status: 429, RetryAfter: 90}},
		"saved, then 503":          {"a.pdf", 1000, 2, &notionmock.Fault{Status: 503, Saved: true}},
		"saved, then dropped":      {"a.pdf", 1000, 2, &notionmock.Fault{Transport: notionmock.DropConnection, Saved: true}},
		"saved, then cut off":      {"a.pdf", 1000, 2, &notionmock.Fault{Transport: notionmock.CutOffReply, Saved: true}},
		"in parts":                 {"a.pdf", singlePartLimit + 1, 3, nil},
		"in parts saved, then 502": {"a.pdf", singlePartLimit + 1, 6, &notionmock.Fault{Status: 502, Saved: true}},
	} {
		t.Run(name, func(t *testing.T) {
			site, client := connectToSite(t, notionmock.Options{})
			if c.fault != nil {
				failEachStepOnce(site.Mock, *c.fault)
			}
			id, err := client.Upload(t.Context(), c.filename, bytes.NewReader(content[:c.size]), int64(c.size))
			if err != nil {
				t.Fatal(err)
			}
			if got := len(site.Sent("/send$")); got != c.sends {
				t.Errorf("sent %d parts, want %d", got, c.sends)
			}
			row := site.AddRow(site.AddTable("Rows", `"Files":{"files":{}}`), "Row",
				fmt.Sprintf(`"Files":{"files":[{"name":"f","type":"file_upload","file_upload":{"id":%q}}]}`, id))
			if err := site.Row(row).Differs(map[string]string{"Files": notiontest.Hosted("f", string(content[:c.size]))}); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestRefusedUploadIsAnError(t *testing.T) {
	_, client := connectToSite(t, notionmock.Options{MaxUploadBytes: 4})
	if _, err := client.Upload(t.Context(), "a.txt", strings.NewReader("12345"), 5); !IsInvalid(err) || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

type failingDisk struct{}

func (failingDisk) ReadAt([]byte, int64) (int, error) { return 0, errors.New("input/output error") }

func TestUnreadableFileIsNotRetried(t *testing.T) {
	for cause, content := range map[string]io.ReaderAt{"EOF": strings.NewReader("shrunk"), "input/output error": failingDisk{}} {
		withRig(t, Config{}, func(r *rig) {
			_, err := r.Upload(r.ctx, "a.txt", content, 100)
			r.wantError(err, "could not be read", cause)
			if r.elapsed() != 0 {
				r.Errorf("gave up only after %s", r.elapsed())
			}
		})
	}
}

package provider_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const readme = "# Checkout\n\n[![Build](https://example.com/b.svg)](https://example.com/ci) ![Licence](https://example.com/l.svg)\n\n" +
	"Takes *payments*.\nSee [setup](docs/setup.md) and `make test`.\n\n<!-- toc -->\n\n| Key | Value |\n|---|---|\n| a_b | 1 |\n\n```\nmake\n```\n"

func TestAccBody_aReadmeSettles(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.failing(s.row(`markdown = "Fine\n\n<callout>\nNever closed"`), "plan").has("Invalid markdown … Line 3")
	s.settle(s.row("markdown = %q", readme)).has("Line 6").lacks("did not take")
	s.mustSay(s.id("Row"), "# Checkout … example.com/ci … payments … setup … a\\_b … make")
}

func TestAccBody_livesBesideItsChildren(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	mentioned := s.AddPage(s.Page, "Handbook")
	config := func(words string) string {
		return s.row(`markdown = "%s https://www.notion.so/%s"`, words, bare(mentioned))
	}
	s.settle(config("First"))
	id := s.id("Row")
	child, hidden := s.AddPage(id, "Minutes"), s.AddPage(id, "Private")
	s.Do(http.MethodPost, "/v1/databases", fmt.Sprintf(`{"parent":{"type":"page_id","page_id":%q},"title":%s}`, id, notiontest.Text("Actions")), nil)
	s.Mock.AddFolder(id, "Scans")
	s.Mock.Unshare(hidden)
	s.Edit(mentioned, `"title":{"title":`+notiontest.Text("Manual")+`}`)
	s.terraform.planIsEmpty()

	s.plan(config("Second"), "-out=saved").prints(0)
	s.Edit(child, `"title":{"title":`+notiontest.Text("Notes")+`}`)
	s.terraform.run("apply", "saved")
	s.terraform.planIsEmpty()
	s.mustSay(id, "Second … Notes … Private … Actions … Scans")
	s.mustHold(child, cells{"title": "Notes", "@in_trash": "false"})

	s.plan(s.row(`markdown = "<page url=\"https://www.notion.so/%s\">Manual</page>"`, bare(mentioned))).has("names a child that the page does not hold")
}

func TestAccBody_oneThatIsTruncatedIsNeverReplacedUnannounced(t *testing.T) {
	s := newStory(t, notionmock.Options{BlockLimit: 3})
	s.settle(s.row(`markdown = "a\n\nb\n\nc\n\nd\n\ne"`))
	s.settle(s.row(`markdown = "Short"`)).has(`"markdown" = … more that Notion does not return`)
	output{t, s.Body(s.id("Row"))}.has("Short").lacks("unknown")
}

func TestAccBody_aSignedLinkOnAnotherHostIsText(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	const link = "[Report](https://files.example.com/a?X-Amz-Signature=%d)"
	config := s.row("markdown = %q", fmt.Sprintf(link, 1))
	s.settle(config)
	s.SetBody(s.id("Row"), fmt.Sprintf(link, 2))
	s.settle(config).has("the body loses")
	s.mustSay(s.id("Row"), "Signature=1")
}

func TestAccBody_aLossIsDriftButNoOnesEdit(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	mock, err := url.Parse(s.URL)
	if err != nil {
		t.Fatal(err)
	}
	forward := httputil.NewSingleHostReverseProxy(mock)
	lossy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		sent, _ := io.ReadAll(r.Body) // a request that is cut short fails in the mock
		kept := strings.ReplaceAll(string(sent), "Do not", "Do")
		r.Body, r.ContentLength = io.NopCloser(strings.NewReader(kept)), int64(len(kept))
		forward.ServeHTTP(w, r)
	}))
	defer lossy.Close()
	config := s.row(`markdown = "It is not safe.\n\nDo not restart."`)
	throughLossy := strings.Replace(config, s.URL, lossy.URL, 1)
	s.apply(throughLossy).has("did not take the whole body … line 3")
	s.mustSay(s.id("Row"), "Do restart")
	s.apply(throughLossy).has("1 to change", "did not take the whole body").lacks("made in Notion", "overwrites =")

	s.SetBody(s.id("Row"), "Their text")
	s.settle(config).has("edits made in Notion")
	s.mustSay(s.id("Row"), "Do not restart")
}

func TestAccBody_aChildUnderAHeadingIsNoDrift(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(words string) string { return s.row("markdown = %q", words) }
	s.settle(config("# Minutes\n\nText"))
	id := s.id("Row")
	child := s.AddPage(id, "March")
	nested := fmt.Sprintf("<h1>\nMinutes\n\n<page url=\"https://www.notion.so/%s\">March</page>\n</h1>\n\nText", bare(child))
	s.SetBody(id, nested)
	s.terraform.planIsEmpty()

	s.settle(config(nested + " and more"))
	s.mustSay(id, "<h1> … March … </h1> … and more")
	s.Patch(child, `{"in_trash":true}`)
	s.mustSay(id, "# Minutes")
	s.terraform.planIsEmpty()
}

const bodyRequests = "/markdown$"

func (l *lab) hasBody(want string) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrWith(theRow, "id", func(id string) error { return expect("the body", l.Body(id), want) })
}

func TestAccPage_body(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	image := l.Mock.ColleagueUpload("a.png", []byte("pixels"))
	body := func(markdown string) string { return l.row("markdown = %q", markdown) }
	const first, rewritten = "# Heading\n\nSome **bold** text\n", "# Heading\n\nSome <b>bold</b> text"
	var id string
	l.run(
		resource.TestStep{Config: body(first), Check: all(keepID(theRow, &id), l.hasBody(rewritten), l.holds(theRow, cells{"Name": "Row"}))},
		resource.TestStep{Config: body("\uFEFF" + strings.ReplaceAll(first, "\n", "\r\n")), PlanOnly: true},
		resource.TestStep{
			PreConfig: func() { l.SetBody(id, "Their text") },
			Config:    body(first), ConfigPlanChecks: beforeApply(l.warned("the body loses")), Check: l.hasBody(rewritten),
		},
		resource.TestStep{
			Config: body("Second"), ConfigPlanChecks: beforeApply(meanwhile(func() { l.SetBody(id, "Late edit") })),
			ExpectError: says("Someone edited the body after the plan"),
		},
		resource.TestStep{Config: l.row(""), Check: l.hasBody("Late edit")},
		// A hosted file's link is signed anew on each read.
		resource.TestStep{Config: body("![a](file-upload://" + image + ")"), Check: check(func() error {
			return expect("whether the body holds a signed link", strings.Contains(l.Body(id), "X-Amz-"), true)
		})},
		resource.TestStep{Config: body(""), Check: l.hasBody("")},
		resource.TestStep{PreConfig: func() { l.AddPage(id, "Minutes") }, Config: body(""), PlanOnly: true},
		resource.TestStep{Config: body("Third"), Check: check(func() error {
			return expect("whether the body has the text and the sub-page", says("Third <page … Minutes").MatchString(l.Body(id)), true)
		})},
	)
}

func TestAccPage_aBodyThatCannotHaveChangedIsNotFetched(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	config := l.row(`markdown = "Text"`)
	var id string
	l.run(
		resource.TestStep{Config: config, Check: keepID(theRow, &id)},
		resource.TestStep{PreConfig: func() { l.Mock.Advance(2 * time.Minute) }, Config: config, Check: l.sent(bodyRequests, 1)},
		resource.TestStep{Config: config, Check: l.sent(bodyRequests, 0)},
		resource.TestStep{PreConfig: func() { l.SetBody(id, "Edited") }, Config: config, Check: l.hasBody("Text")},
	)
}

func TestAccPage_aFailedBodyLeavesTheRowUntainted(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", "")
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method == http.MethodPatch {
			return &notionmock.Fault{Status: http.StatusBadRequest}
		}
		return nil
	})
	config := l.row("markdown = \"Text\"\nlocked = true")
	l.run(
		resource.TestStep{Config: config, ExpectNonEmptyPlan: true, Check: all(check(l.warned("made without its body")), check(l.warned("made without its lock")))},
		resource.TestStep{
			PreConfig: func() { l.Mock.SetFaults(nil) },
			Config:    config, ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(theRow, plancheck.ResourceActionUpdate)),
			Check: all(l.hasRows(table, 1), l.hasBody("Text"), l.holds(theRow, cells{"@locked": "true"})),
		},
	)
}

package provider_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const newUploads = `^POST /v1/file_uploads$`

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (l *lab) files(items string, args ...any) string {
	return l.row(`properties { files = { Files = { items = [%s] } } }`, fmt.Sprintf(items, args...))
}

func (l *lab) holdsFiles(files ...string) resource.TestCheckFunc {
	return l.holds(theRow, cells{"Files": strings.Join(files, ",")})
}

func TestAccPage_filesUploadOnlyWhenTheirBytesChange(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	here, there := writeFile(t, t.TempDir(), "runbook.pdf", "one"), writeFile(t, t.TempDir(), "runbook.pdf", "one")
	const twins = `{ name = "hosts.txt", content = "a" }, { name = "hosts.txt", content = "b" }`
	one, two := notiontest.Hosted("runbook.pdf", "one"), notiontest.Hosted("runbook.pdf", "two")
	a, b := notiontest.Hosted("hosts.txt", "a"), notiontest.Hosted("hosts.txt", "b")
	shuffled := l.files(`{ name = "hosts.txt", content = "b" }, { source = %q }, { name = "renamed.txt", content = "a" }`, there)
	var id string
	l.run(
		resource.TestStep{Config: l.files(`{ source = %q }, `+twins, here), Check: all(keepID(theRow, &id), l.holdsFiles(one, a, b), l.sent(newUploads, 3),
			resource.TestCheckResourceAttr(theRow, "upload_hashes.Files/runbook.pdf", fmt.Sprintf("%x", sha256.Sum256([]byte("one")))))},
		resource.TestStep{Config: l.files(`{ source = %q }, `+twins, there), Check: l.sent(notiontest.Writes, 0)},
		resource.TestStep{Config: shuffled, Check: all(l.holdsFiles(b, one, notiontest.Hosted("renamed.txt", "a")), l.sent(newUploads, 0))},
		resource.TestStep{
			PreConfig: func() { writeFile(t, filepath.Dir(there), "runbook.pdf", "two") },
			Config:    shuffled, ConfigPlanChecks: beforeApply(updates(theRow), l.neverWarned("…")),
			Check: all(l.holdsFiles(b, two, notiontest.Hosted("renamed.txt", "a")), l.sent(newUploads, 1)),
		},
		resource.TestStep{
			PreConfig: func() { l.Edit(id, `"Files":{"files":[`+l.Upload("runbook.pdf", "theirs")+`]}`) },
			Config:    l.files(`{ source = %q }`, there), ConfigPlanChecks: beforeApply(l.warned(`"runbook.pdf" … cannot be restored`)), Check: l.holdsFiles(two),
		},
	)
}

func TestAccPage_sharedBytesUploadOnceAndLargeFilesInParts(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	content := strings.Repeat("0123456789abcdef", 21<<16)
	l.run(resource.TestStep{
		Config: l.config(`resource "notion_page" "row" {
		  count  = 4
		  parent = local.table
		  title  = count.index
		  properties { files = { Files = { items = [{ source = %q }] } } }
		}`, writeFile(t, t.TempDir(), "big.pdf", content)),
		Check: all(l.sent(newUploads, 1), l.sent("/send$", 3), l.hasRows(table, 4), l.holds(theRow+".3", cells{"Files": notiontest.Hosted("big.pdf", content)})),
	})
}

func TestAccPage_equalFilesTakeOneApply(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	const three = `{ name = "a.txt", content = "x" }, { name = "c.txt", content = "x" }, { name = "c.txt", content = "x" }`
	a, c := notiontest.Hosted("a.txt", "x"), notiontest.Hosted("c.txt", "x")
	l.run(
		resource.TestStep{Config: l.files(three), Check: all(l.holdsFiles(a, c, c), l.sent(newUploads, 3))},
		resource.TestStep{Config: l.files(three + `, { name = "c.txt", content = "x" }`), Check: all(l.holdsFiles(a, c, c, c), l.sent(newUploads, 1))},
	)
}

func TestAccPage_rowsShareTheUploadsOfEqualFiles(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	both := cells{"Files": notiontest.Hosted("a.txt", "x") + "," + notiontest.Hosted("b.txt", "x")}
	l.run(resource.TestStep{
		Config: l.config(`resource "notion_page" "row" {
		  count  = 3
		  parent = local.table
		  title  = count.index
		  properties { files = { Files = { items = [{ name = "a.txt", content = "x" }, { name = "b.txt", content = "x" }] } } }
		}`),
		Check: all(l.sent(newUploads, 2), l.hasRows(table, 3), l.holds(theRow+".0", both), l.holds(theRow+".1", both), l.holds(theRow+".2", both)),
	})
}

func TestAccPage_aFileMadeDuringTheApply(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	dir := t.TempDir()
	config := func(hash string) string {
		return l.files(`{ source = %q, source_hash = %q }`, filepath.Join(dir, "report.txt"), hash)
	}
	l.run(
		resource.TestStep{
			Config: config("first"), ConfigPlanChecks: beforeApply(meanwhile(func() { writeFile(t, dir, "report.txt", "made") })),
			Check: l.holdsFiles(notiontest.Hosted("report.txt", "made")),
		},
		resource.TestStep{Config: config("second"), Check: l.sent(notiontest.Writes, 0)},
		resource.TestStep{
			Config: config("third"), ConfigPlanChecks: beforeApply(meanwhile(func() { writeFile(t, dir, "report.txt", "remade") })),
			Check: l.holdsFiles(notiontest.Hosted("report.txt", "remade")),
		},
	)
}

func TestAccPage_iconsAndCovers(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", "")
	image := writeFile(t, t.TempDir(), "logo.png", "pixels")
	uploaded := notiontest.Hosted("", "pixels")
	forms := []struct{ icon, cover, wantIcon, wantCover string }{
		{`emoji = "🛒"`, `url = "https://example.com/c.png"`, "🛒", "=https://example.com/c.png"},
		{`name = "snake", color = "purple"`, fmt.Sprintf("source = %q", image), "snake/purple", uploaded},
		{`name = "rocket"`, `url = ""`, "rocket/gray", ""},
		{fmt.Sprintf("custom_emoji_id = %q", l.Mock.AddCustomEmoji("party")), `url = ""`, "party", ""},
		{`url = "https://example.com/i.png"`, `url = ""`, "=https://example.com/i.png", ""},
		{`url = "https://www.notion.so/icons/snake_purple.svg"`, `url = ""`, "snake/purple", ""},
		{fmt.Sprintf("source = %q", image), `url = ""`, uploaded, ""},
		{`emoji = ""`, `url = ""`, "", ""},
	}
	step := func(shift int) resource.TestStep {
		var config strings.Builder
		var checks []resource.TestCheckFunc
		for i := range forms {
			form := forms[(i+shift)%len(forms)]
			fmt.Fprintf(&config, "resource \"notion_page\" \"p%d\" {\n parent = local.table\n title = %[1]d\n icon = { %s }\n cover = { %s }\n}\n", i, form.icon, form.cover)
			checks = append(checks, l.holds(fmt.Sprint("notion_page.p", i), cells{"@icon": form.wantIcon, "@cover": form.wantCover}))
		}
		return resource.TestStep{Config: l.config("%s", config.String()), Check: all(checks...)}
	}
	repair := after(func() {
		for _, row := range l.Rows(table) {
			picture := fmt.Sprintf(`{"type":"file_upload","file_upload":{"id":%q}}`, l.Mock.ColleagueUpload("logo.png", []byte("theirs")))
			l.Patch(row.ID, fmt.Sprintf(`{"icon":%s,"cover":%[1]s}`, picture))
		}
	}, step(1))
	repair.ConfigPlanChecks = beforeApply(overwrites("notion_page.p0", cells{"icon": "logo.png (an upload that cannot be restored, …", "cover": "logo.png …"}))
	l.run(step(0), step(1), repair)
}

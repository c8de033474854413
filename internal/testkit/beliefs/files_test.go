package beliefs

import (
	"net/url"
	"strings"
	"testing"
	"time"
)

func uploaded(name, upload string) string {
	return `{"name":"` + name + `","type":"file_upload","file_upload":{"id":"` + upload + `"}}`
}

func hosted(address string) string {
	return `[{"name":"a.txt","type":"file","file":{"url":"` + address + `"}}]`
}

// unsigned also keeps signatures out of the output.
func unsigned(address string) string {
	path, _, _ := strings.Cut(address, "?")
	return path
}

func TestAHostedFileKeepsItsPathWhenSentBack(t *testing.T) {
	w := Assume(t, "Every upload is a diff for ever, and a merge loses other people's files.")
	c := w.cell("files")
	first := c.write("["+uploaded("a.txt", w.Upload("a.txt", "a"))+"]").Says("0.type", "file").Text("0.file.url")
	for _, again := range []Answer{c.read(), c.write(hosted(first))} {
		if got := unsigned(again.OK().Text("0.file.url")); got != unsigned(first) {
			t.Errorf("%s became %s", unsigned(first), got)
		}
	}
}

func TestHostedFilesAreInNotionsBucket(t *testing.T) {
	w := Assume(t, "Signatures may not be stripped, so a body with a file is drift on each read.")
	address, err := url.Parse(unsigned(w.cell("files").write("[" + uploaded("a.txt", w.Upload("a.txt", "a")) + "]").OK().Text("0.file.url")))
	if err != nil || !strings.HasPrefix(address.Host, "prod-files-secure") {
		t.Errorf("the file is at %v, %v", address, err)
	}
}

func TestACellHoldsAnUploadOnceUnderItsGivenName(t *testing.T) {
	w := Assume(t, "A file's name is a diff for ever, or equal files are uploaded twice for no reason.")
	upload := w.Upload("a.txt", "a")
	w.cell("files").write("["+uploaded("Café, new.TXT", upload)+","+uploaded("b.txt", upload)+"]").Says("*.name", "[Café, new.TXT]")
}

func TestFilesKeepTheirOrderAndLinks(t *testing.T) {
	Assume(t, "A list of links is a diff for ever.").cell("files").
		write(`[{"name":"b","external":{"url":"https://Example.com?q=a+b"}},{"name":"a","external":{"url":"https://example.com/a"}}]`).
		Says("*.name", "[b a]").Says("0.external.url", "https://Example.com?q=a+b")
}

func TestAnExpiredFileURLIsRefusedNotDropped(t *testing.T) {
	w := AssumeOnMock(t, "A write after a long wait loses a hosted file.", "a file URL that is over an hour old")
	c := w.cell("files")
	address := c.write("[" + uploaded("a.txt", w.Upload("a.txt", "a")) + "]").OK().Text("0.file.url")
	w.Wait(time.Hour + time.Minute)
	c.write(hosted(address)).Refused(400)
	c.read().Says("#", "1")
}

func TestABuiltInIconReadsBackUnderItsOwnName(t *testing.T) {
	w := Assume(t, "An imported or adopted icon plans a needless write.")
	w.Patch(w.Page, `{"icon":{"type":"external","external":{"url":"https://www.notion.so/icons/snake_purple.svg"}}}`).Says("icon.icon.name", "snake")
	w.Patch(w.Page, `{"icon":{"type":"icon","icon":{"name":"Book Open"}}}`).Says("icon.icon.name", "book").Says("icon.icon.color", "gray")
}

func TestAnIconAndACoverCanBeSetAndRemoved(t *testing.T) {
	w := Assume(t, "icon and cover are a diff for ever.")
	w.Patch(w.Page, `{"icon":{"emoji":"🛒"},"cover":{"external":{"url":"https://example.com/a.png"}}}`).
		Says("icon.emoji", "🛒").Says("cover.external.url", "https://example.com/a.png")
	w.Patch(w.Page, `{"icon":null,"cover":null}`).Says("icon", "null").Says("cover", "null")
}

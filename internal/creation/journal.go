package creation

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// journal lists on disk the creates of the last two minutes, which a lagging query may not show to the next run.
// It only says where to look, so errors here are ignored.
type journal struct {
	dir   string
	clock notion.Clock
}

// entry is one create. Its line is the time, a name for it, its key, and once it is answered the outcome.
type entry struct {
	key property.Digest
	// id is empty if the answer never came.
	id notion.ID
	// visibleAt is when queries are sure to show it.
	visibleAt time.Time
}

const refused = "refused"

func (j journal) path(parent notion.ID) string {
	return filepath.Join(j.dir, "journal-"+string(parent))
}

// begin notes a create, and returns the function that notes its answer.
func (j journal) begin(parent notion.ID, key string) (answered func(notion.ID, error)) {
	name := rand.Text()
	write := func(outcome string) {
		if j.dir == "" || os.MkdirAll(j.dir, 0o700) != nil {
			return
		}
		if file, err := os.OpenFile(j.path(parent), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
			_, _ = fmt.Fprintf(file, "%d,%s,%s,%s\n", j.clock.Now().Unix(), name, property.DigestOf(key), outcome)
			_ = file.Close()
		}
	}
	write("")
	return func(id notion.ID, err error) {
		if id == "" && !notion.MayBeSaved(err) {
			id = refused
		}
		write(string(id))
	}
}

// read returns the creates whose rows may look new, given that creation times are to the minute. It deletes a file that has none.
func (j journal) read(parent notion.ID) map[string]entry {
	if j.dir == "" {
		return nil
	}
	content, _ := os.ReadFile(j.path(parent))
	entries, now := map[string]entry{}, j.clock.Now()
	for line := range strings.FieldsSeq(string(content)) {
		fields := append(strings.Split(line, ","), "", "", "")
		seconds, _ := strconv.ParseInt(fields[0], 10, 64)
		id, _ := notion.ParseID(fields[3])
		delete(entries, fields[1])
		if sent := time.Unix(seconds, 0); now.Sub(sent).Abs() < untilVisible+time.Minute && fields[3] != refused {
			entries[fields[1]] = entry{key: property.Digest(fields[2]), id: id, visibleAt: sent.Add(untilVisible)}
		}
	}
	if len(entries) == 0 {
		_ = os.Remove(j.path(parent))
	}
	return entries
}

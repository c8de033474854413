package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const noteLifetime = 7 * 24 * time.Hour

// notes carry digests of what a plan showed to its apply, where private data
// cannot: Create gets none, and Terraform plans again in a new process, so an
// apply cannot otherwise tell what the reviewed plan said. A note that is lost
// makes the apply overwrite less, never more, so errors here are ignored.
type notes struct {
	dir string

	mu sync.Mutex
	// earlier holds, by path, what another process left, nil for nothing. Only that counts as shown.
	earlier map[string][]property.Digest
	dropped bool
}

// present begins each note that leave writes, so that an empty one is told from none.
const present property.Digest = "*"

func (n *notes) path(subject string) string {
	return filepath.Join(n.dir, "note-"+string(property.DigestOf(subject)))
}

// take returns what an earlier process noted, and removes the note.
func (n *notes) take(subject string) (digests []property.Digest, found bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	path := n.path(subject)
	digests, known := n.earlier[path]
	if !known {
		digests = n.read(subject)
		if n.earlier == nil {
			n.earlier = map[string][]property.Digest{}
		}
		n.earlier[path] = digests
	}
	if n.dir != "" {
		_ = os.Remove(path)
	}
	return slices.DeleteFunc(slices.Clone(digests), func(d property.Digest) bool { return d == present }), digests != nil
}

func (n *notes) read(subject string) (digests []property.Digest) {
	if info, err := os.Stat(n.path(subject)); n.dir == "" || err != nil || time.Since(info.ModTime()) > noteLifetime {
		return nil
	}
	content, _ := os.ReadFile(n.path(subject))
	for line := range strings.FieldsSeq(string(content)) {
		digests = append(digests, property.Digest(line))
	}
	return digests
}

// leave notes what this plan shows. Any plan since the last apply may be the one
// that is applied, so the note keeps only what all of them showed.
func (n *notes) leave(subject string, digests []property.Digest) {
	if earlier, found := n.take(subject); found {
		digests = slices.DeleteFunc(slices.Clone(digests), func(d property.Digest) bool { return !slices.Contains(earlier, d) })
	}
	n.add(subject, append([]property.Digest{present}, digests...)...)
}

// dropEarlier is for a plan that cannot yet tell which page it will touch. No earlier plan may speak for it.
func (n *notes) dropEarlier() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.dropped || n.dir == "" {
		return
	}
	n.dropped = true
	entries, _ := os.ReadDir(n.dir)
	for _, entry := range entries {
		path := filepath.Join(n.dir, entry.Name())
		if _, ours := n.earlier[path]; !ours {
			if content, _ := os.ReadFile(path); strings.HasPrefix(string(content), string(present)) {
				_ = os.Remove(path)
			}
		}
	}
}

func (n *notes) add(subject string, digests ...property.Digest) {
	if n.dir == "" || len(digests) == 0 || os.MkdirAll(n.dir, 0o700) != nil {
		return
	}
	var content strings.Builder
	for _, digest := range digests {
		content.WriteString(string(digest) + "\n")
	}
	if file, err := os.OpenFile(n.path(subject), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = file.WriteString(content.String())
		_ = file.Close()
	}
}

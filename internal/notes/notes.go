package notes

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

// Notes carry digests of what a plan showed to its apply, where private data
// cannot: Create gets none, and Terraform plans again in a new process, so an
// apply cannot otherwise tell what the reviewed plan said. A note that is lost
// makes the apply overwrite less, never more, so errors here are ignored.
type Notes struct {
	Dir string

	mu sync.Mutex
	// earlier holds, by path, what another process left, nil for nothing. Only that counts as shown.
	earlier map[string][]property.Digest
	dropped bool
}

// present begins each note that leave writes, so that an empty one is told from none.
const present property.Digest = "*"

func (n *Notes) path(subject string) string {
	return filepath.Join(n.Dir, "note-"+string(property.DigestOf(subject)))
}

// Take returns what an earlier process noted, and removes the note.
func (n *Notes) Take(subject string) (digests []property.Digest, found bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	path := n.path(subject)
	digests, known := n.earlier[path]
	if !known {
		digests = n.Read(subject)
		if n.earlier == nil {
			n.earlier = map[string][]property.Digest{}
		}
		n.earlier[path] = digests
	}
	if n.Dir != "" {
		_ = os.Remove(path)
	}
	return slices.DeleteFunc(slices.Clone(digests), func(d property.Digest) bool { return d == present }), digests != nil
}

func (n *Notes) Read(subject string) (digests []property.Digest) {
	if info, err := os.Stat(n.path(subject)); n.Dir == "" || err != nil || time.Since(info.ModTime()) > noteLifetime {
		return nil
	}
	content, _ := os.ReadFile(n.path(subject))
	for line := range strings.FieldsSeq(string(content)) {
		digests = append(digests, property.Digest(line))
	}
	return digests
}

// Leave notes what this plan shows. Any plan since the last apply may be the one
// that is applied, so the note keeps only what all of them showed.
func (n *Notes) Leave(subject string, digests []property.Digest) {
	if earlier, found := n.Take(subject); found {
		digests = slices.DeleteFunc(slices.Clone(digests), func(d property.Digest) bool { return !slices.Contains(earlier, d) })
	}
	n.Add(subject, append([]property.Digest{present}, digests...)...)
}

// DropEarlier is for a plan that cannot yet tell which page it will touch. No earlier plan may speak for it.
func (n *Notes) DropEarlier() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.dropped || n.Dir == "" {
		return
	}
	n.dropped = true
	entries, _ := os.ReadDir(n.Dir)
	for _, entry := range entries {
		path := filepath.Join(n.Dir, entry.Name())
		if _, ours := n.earlier[path]; !ours {
			if content, _ := os.ReadFile(path); strings.HasPrefix(string(content), string(present)) {
				_ = os.Remove(path)
			}
		}
	}
}

func (n *Notes) Add(subject string, digests ...property.Digest) {
	if n.Dir == "" || len(digests) == 0 || os.MkdirAll(n.Dir, 0o700) != nil {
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

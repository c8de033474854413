package workspace

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const noteLifetime = 7 * 24 * time.Hour

// notes carry digests of what a plan showed to its apply, where private data
// cannot: Create gets none, and Terraform plans again in a new process, so an
// apply cannot otherwise tell what the reviewed plan said. A note that is lost
// makes the apply do less, never more, so errors here are ignored.
type notes struct {
	dir string

	mu sync.Mutex
	// earlier holds what another process left, nil for nothing. Only that counts as shown.
	earlier map[string][]property.Digest
}

func (n *notes) path(subject string) string {
	return filepath.Join(n.dir, "note-"+string(property.DigestOf(subject)))
}

// take returns what an earlier process noted, and removes the note.
func (n *notes) take(subject string) (digests []property.Digest, found bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.dir == "" {
		return nil, false
	}
	digests, known := n.earlier[subject]
	if !known {
		digests = n.read(subject)
		if n.earlier == nil {
			n.earlier = map[string][]property.Digest{}
		}
		n.earlier[subject] = digests
	}
	_ = os.Remove(n.path(subject))
	return digests, digests != nil
}

func (n *notes) read(subject string) (digests []property.Digest) {
	if info, err := os.Stat(n.path(subject)); err != nil || time.Since(info.ModTime()) > noteLifetime {
		return nil
	}
	content, _ := os.ReadFile(n.path(subject))
	for line := range strings.FieldsSeq(string(content)) {
		digests = append(digests, property.Digest(line))
	}
	return digests
}

// leave replaces a note.
func (n *notes) leave(subject string, digests []property.Digest) {
	n.take(subject)
	n.add(subject, digests...)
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

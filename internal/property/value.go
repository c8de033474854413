package property

import (
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Value is what a cell holds: nothing, one element, or in a list several.
type Value []Element

// Element is a single value, or one member of a list.
type Element interface {
	// Key is the same for all spellings of one meaning.
	Key() string
	// String is the element as plain text.
	String() string
}

// An element in the configuration may leave part of its meaning open.
type (
	// acceptor is satisfied by elements with other keys.
	acceptor interface{ accepts(have Element) bool }
	// settler takes an element that no other wants.
	settler interface{ settlesFor(have Element) bool }
)

// Resolver supplies what a value cannot know by itself.
type Resolver interface {
	UserID(email string) (notion.ID, error)
	// NewOption is told of a select option that a write would create.
	NewOption(column notion.Column, name string) error
	// Attach makes a file's bytes ready to be written.
	Attach(File) (File, error)
	Now() time.Time
}

// Resolve makes an element ready to be written to the column, or says why it cannot be.
func Resolve(element Element, column notion.Column, resolver Resolver) (Element, error) {
	if resolvable, ok := element.(interface {
		resolve(notion.Column, Resolver) (Element, error)
	}); ok {
		return resolvable.resolve(column, resolver)
	}
	return element, nil
}

// Label names an element in a message.
func Label(element Element) string {
	if labelled, ok := element.(interface{ label() string }); ok {
		return labelled.label()
	}
	return strconv.Quote(clip(element.String(), 120))
}

// Readable returns an element as a reviewer would read it: unquoted, and so whole that two meanings do not read the same.
// It holds the element's text, so it is for other people's values, and never for configured ones.
func Readable(element Element) string {
	if whole, ok := element.(interface{ readable() string }); ok {
		return whole.readable()
	}
	return element.String()
}

// Unpaired stands in Pair's result for an element with no counterpart.
const Unpaired = -1

// Pair returns, for each wanted element, the index of one in have that satisfies
// it. Exact matches are served first, and then earlier elements of have.
func (k *Kind) Pair(want, have Value) []int {
	haveKeys, wantKeys := keys(have), keys(want)
	pairs := slices.Repeat([]int{Unpaired}, len(want))
	taken := make([]bool, len(have))
	for _, fits := range []func(w, h int) bool{
		func(w, h int) bool { return wantKeys[w] == haveKeys[h] },
		func(w, h int) bool { a, ok := want[w].(acceptor); return ok && a.accepts(have[h]) },
		func(w, h int) bool { s, ok := want[w].(settler); return ok && s.settlesFor(have[h]) },
	} {
		for w := range want {
			for h := 0; h < len(have) && pairs[w] == Unpaired; h++ {
				// In a set, two spellings may name one element.
				if (!taken[h] || k.Shape == Set) && fits(w, h) {
					pairs[w], taken[h] = h, true
				}
			}
		}
	}
	return pairs
}

// Satisfies reports whether have is all that want asks for, and no more.
func (k *Kind) Satisfies(want, have Value) bool {
	pairs := k.Pair(want, have)
	if k.Shape == Set && !slices.Contains(pairs, Unpaired) {
		// Either side may spell one element twice.
		found := make(Value, len(pairs))
		for i, paired := range pairs {
			found[i] = have[paired]
		}
		return k.Key(found) == k.Key(have)
	}
	for i, paired := range pairs {
		if paired != i {
			return false
		}
	}
	return len(pairs) == len(have)
}

// Key is the same for two values that differ in spelling alone.
func (k *Kind) Key(value Value) string { return k.join(keys(value)) }

// Gist is the same for a resolved value and any that satisfies it. It serves as an index.
func (k *Kind) Gist(value Value) string {
	if k.gist == nil {
		return k.Key(value)
	}
	gists := make([]string, len(value))
	for i, element := range value {
		gists[i] = k.gist(element)
	}
	return k.join(gists)
}

func (k *Kind) join(parts []string) string {
	if k.Shape == Set {
		slices.Sort(parts)
		parts = slices.Compact(parts)
	}
	return strings.Join(parts, "\x1e")
}

func keys(value Value) []string {
	all := make([]string, len(value))
	for i, element := range value {
		all[i] = element.Key()
	}
	return all
}

func compoundKey(parts ...string) string { return strings.Join(parts, "\x1f") }

// Digest recognises an element without holding it. Digests are kept in state,
// so a change to any Key needs a state upgrade.
type Digest string

// DigestOf returns the digest of a text, or of several in order.
func DigestOf(texts ...string) Digest {
	sum := sha256.Sum256([]byte(compoundKey(texts...)))
	return Digest(base64.RawURLEncoding.EncodeToString(sum[:9]))
}

// Digests returns one digest for each element. Repeated elements get different ones.
func (v Value) Digests() []Digest {
	var digests []Digest
	for _, element := range v {
		digest := DigestOf(element.Key())
		for slices.Contains(digests, digest) {
			digest = DigestOf(string(digest))
		}
		digests = append(digests, digest)
	}
	return digests
}

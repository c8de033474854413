package body

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Lost takes the body for the answer to a write of configured, and returns the lines with a word, link or file that it lacks.
// Each occurrence counts. Markup, punctuation and letter case are spelling. A truncated answer proves no loss.
func (b Body) Lost(configured string) (lines []int) {
	if b.truncated {
		return nil
	}
	doc, answer := parseConfigured(configured), parse(b.signed).tokens()
	missing := map[string]int{}
	for _, t := range unmatched(doc.adapted().tokens(), answer) {
		missing[t.key]++
	}
	if len(missing) == 0 {
		return nil
	}
	// Adapting moves lines, so they are looked up in the text as it was written.
	for _, t := range likeliestLostFirst(doc.tokens(), answer) {
		if missing[t.key] > 0 {
			missing[t.key]--
			lines = append(lines, t.line)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// unmatched returns the tokens of sent that the answer has in no spelling.
func unmatched(sent, answer []token) (lost []token) {
	spare := slices.DeleteFunc(minus(answer, sent), func(t token) bool { return t.address == "" })
	for _, t := range minus(sent, answer) {
		if i := slices.IndexFunc(spare, t.mayReadAs); i >= 0 {
			spare = slices.Delete(spare, i, i+1)
		} else {
			lost = append(lost, t)
		}
	}
	return lost
}

func minus(all, taken []token) (rest []token) {
	counts := map[string]int{}
	for _, t := range taken {
		counts[t.key]++
	}
	for _, t := range all {
		if counts[t.key]--; counts[t.key] < 0 {
			rest = append(rest, t)
		}
	}
	return rest
}

// mayReadAs allows for a link that Notion rewrites, and for a file that it now hosts.
func (t token) mayReadAs(got token) bool {
	isHosted := notion.StripSignatures(got.address) != got.address
	return t.address != "" && (property.KeepsLink(t.address, got.address) || (t.isFile && isHosted))
}

// likeliestLostFirst tells the occurrences of one word apart by how many of their neighbours are still beside them.
func likeliestLostFirst(written, answer []token) []token {
	neighbours := map[[2]string]bool{}
	for i := 1; i < len(answer); i++ {
		neighbours[[2]string{answer[i-1].key, answer[i].key}] = true
	}
	var byNeighbours [3][]token
	for i, t := range written {
		kept := 0
		for _, j := range []int{i, i + 1} {
			if j == 0 || j == len(written) || neighbours[[2]string{written[j-1].key, written[j].key}] {
				kept++
			}
		}
		byNeighbours[kept] = append(byNeighbours[kept], t)
	}
	return slices.Concat(byNeighbours[:]...)
}

package markdown

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Render writes blocks as Notion returns them. In v1, only text, lists and child tags take their old forms.
func Render(blocks []Block, version Version) string { return version.blocks(blocks) }

func isItem(b Block) bool {
	return b.Kind == Bullet || b.Kind == Number || (b.Kind == "todo" && len(b.Attrs) == 1)
}

func (v Version) blocks(blocks []Block) string {
	var out strings.Builder
	number := 0
	for i, b := range blocks {
		if i > 0 {
			out.WriteString(v.between(blocks[i-1], b))
		}
		if number++; i == 0 || blocks[i-1].Kind != Number {
			number, _ = strconv.Atoi(cmp.Or(b.Attrs["start"], "1"))
		}
		out.WriteString(v.block(b, number))
	}
	return out.String()
}

func (v Version) between(before, after Block) string {
	if v == V1 || (isItem(before) && before.Kind == after.Kind) || slices.Contains([]string{"tr", "td", "li", "col"}, after.Kind) {
		return "\n"
	}
	return "\n\n"
}

func (v Version) block(b Block, number int) string {
	plain := len(b.Attrs) == 0 && b.holdsWordsOnly()
	switch {
	case b.Kind == Text:
		return escapeStart(v.spans(b.Spans))
	case b.Kind == Divider:
		return "---"
	case b.Kind == Code:
		fence := "```"
		for strings.Contains(b.Literal, fence) {
			fence += "`"
		}
		return fence + b.Attrs["type"] + "\n" + b.Literal + "\n" + fence
	case b.Kind == "equation":
		return "$$\n" + b.Literal + "\n$$"
	case isItem(b):
		return v.item(b, number)
	case b.Kind == "image" && len(b.Attrs) == 1 && b.Attrs["source"] != "":
		return "![" + v.spans(b.words()) + "](" + destination.Replace(b.Attrs["source"]) + ")"
	case plain && b.Kind == "quote":
		return "> " + v.blocks(b.Children)
	case plain && len(b.Kind) == 2 && b.Kind[0] == 'h':
		words := v.spans(b.words())
		if before, ok := strings.CutSuffix(words, "#"); ok && strings.HasSuffix(" "+strings.TrimRight(words, "#"), " ") {
			words = before + `\#`
		}
		return strings.Repeat("#", int(b.Kind[1]-'0')) + " " + words
	case isPlainTable(b):
		return v.table(b)
	}
	return v.tagged(b)
}

func (v Version) tagged(b Block) string {
	start, end := openTag(b.Kind, b.Attrs), "</"+b.Kind+">"
	isChild := b.Kind == "page" || b.Kind == "database" || b.Kind == "folder"
	switch {
	case isChild && (v == V1 || len(b.Children) == 0):
		return start + ">" + v.blocks(b.Children) + end
	case len(b.Children) == 0 && v == V1:
		return start + "/>"
	case len(b.Children) == 0:
		return start + " />"
	}
	return start + ">\n" + v.blocks(b.Children) + "\n" + end
}

func (v Version) item(b Block, number int) string {
	marker, indent := "-", "  "
	switch b.Kind {
	case Number:
		marker = strconv.Itoa(number) + "."
		indent = strings.Repeat(" ", len(marker)+1)
	case "todo":
		marker = "- [ ]"
		if b.Attrs["checked"] == "true" {
			marker = "- [x]"
		}
	}
	if v == V1 {
		indent = "\t"
	}
	rest := b.Children
	if len(b.words()) > 0 {
		marker, rest = marker+" "+v.blocks(rest[:1]), rest[1:]
	}
	if len(rest) == 0 {
		return marker
	}
	// Not every block can follow a line of text at once.
	nested := isItem(rest[0]) && len(rest[0].words()) > 0 && cmp.Or(rest[0].Attrs["start"], "1") == "1"
	if v == V2 && !nested && (len(b.words()) > 0 || b.Kind == "todo") {
		marker += "\n"
	}
	lines := strings.Split(v.blocks(rest), "\n")
	for i, line := range lines {
		if line != "" {
			lines[i] = indent + line
		}
	}
	children := strings.Join(lines, "\n")
	// Dashes alone on the marker's line would be a divider.
	if len(b.words()) == 0 && b.Kind != "todo" && strings.Trim(lines[0], "- ") != "" {
		return marker + " " + strings.TrimPrefix(children, indent)
	}
	return marker + "\n" + children
}

func isPlainTable(b Block) bool {
	if b.Kind != "table" || len(b.Attrs) != 1 || b.Attrs["header-row"] != "true" || len(b.Children) == 0 {
		return false
	}
	return !slices.ContainsFunc(b.Children, func(row Block) bool {
		return row.Kind != "tr" || len(row.Attrs) > 0 || len(row.Children) == 0 || len(row.Children) != len(b.Children[0].Children) ||
			slices.ContainsFunc(row.Children, func(cell Block) bool {
				return len(cell.Attrs) > 0 || (len(cell.Children) > 0 && !cell.holdsWordsOnly())
			})
	})
}

func (v Version) table(b Block) string {
	var rows []string
	for _, row := range b.Children {
		line := "|"
		for _, cell := range row.Children {
			line += " " + v.spans(cell.words()) + " |"
		}
		rows = append(rows, line)
	}
	return strings.Join(slices.Insert(rows, 1, "|"+strings.Repeat(" --- |", len(b.Children[0].Children))), "\n")
}

var (
	special     = regexp.MustCompile("[\\\\`|*_~$\\[\\]<{}^]|" + entity.String())
	blockStart  = regexp.MustCompile(`^(?:(\d+)[.)](?:\s|$)|#{1,6}(?:\s|$)|[+-](?:\s|$)|-[-\s]+$|>)`)
	destination = strings.NewReplacer(" ", "%20", "(", `\(`, ")", `\)`, `\`, `\\`, "|", "%7C", "<", "%3C", ">", "%3E")
)

// escapeStart keeps text from reading as another kind of block (unconfirmed).
func escapeStart(words string) string {
	parts := blockStart.FindStringSubmatch(words)
	if parts == nil {
		return words
	}
	return parts[1] + `\` + words[len(parts[1]):]
}

func (v Version) escape(words string) string {
	lineBreak := "<br />"
	if v == V1 {
		lineBreak = "<br>"
	}
	return strings.ReplaceAll(special.ReplaceAllString(words, `\$0`), "\n", lineBreak)
}

func (v Version) spans(spans []Span) string {
	var parts []string
	for _, span := range spans {
		part := v.span(span)
		if last := len(parts) - 1; last >= 0 && strings.HasPrefix(part, "[") && strings.HasSuffix(parts[last], "!") {
			parts[last] = strings.TrimSuffix(parts[last], "!") + `\!`
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "")
}

func (v Version) span(span Span) string {
	out := v.escape(span.Text)
	switch {
	case span.Kind == "equation":
		out = "$" + span.Text + "$"
	case span.Kind != "" && out == "":
		out = openTag(span.Kind, span.Attrs) + " />"
	case span.Kind != "":
		out = openTag(span.Kind, span.Attrs) + ">" + out + "</" + span.Kind + ">"
	case span.Code && v == V1:
		out = span.Text
	}
	wrap := func(on bool, name, inV1 string) {
		if on && v == V1 && inV1 != "" {
			out = inV1 + out + inV1
		} else if on {
			out = "<" + name + ">" + out + "</" + name + ">"
		}
	}
	wrap(span.Code, "code", "`")
	wrap(span.Underline, "u", "")
	wrap(span.Strike, "s", "~~")
	wrap(span.Italic, "i", "*")
	wrap(span.Bold, "b", "**")
	if span.Color != "" {
		out = openTag("span", Attrs{"color": span.Color}) + ">" + out + "</span>"
	}
	if span.Link != "" {
		out = "[" + out + "](" + destination.Replace(span.Link) + ")"
	}
	return out
}

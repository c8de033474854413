package notionmock

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	fenceLine   = regexp.MustCompile("^(\\s*)(`{3,}|~{3,})\\s*([^`]*)$")
	bulletStart = regexp.MustCompile(`^(\s*)[*+] `)
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]*)`)
	// verbatimRun matches what holds no styles: inline code, escapes, link targets and URLs.
	verbatimRun = regexp.MustCompile("`[^`]*`|\\\\.|\\]\\([^)]*\\)|https?://[^\\s*<]+")

	inlineStyles = []struct {
		pattern *regexp.Regexp
		tagged  string
	}{
		{regexp.MustCompile(`\*\*\*([^\s*](?:[^*]*[^\s*])?)\*\*\*`), "<b><i>$1</i></b>"},
		{regexp.MustCompile(`\*\*(\S(?:.*?\S)??)\*\*`), "<b>$1</b>"},
		{regexp.MustCompile(`\*([^\s*](?:[^*]*[^\s*])?)\*`), "<i>$1</i>"},
		{regexp.MustCompile(`\b_([^\s_](?:[^_]*[^\s_])?)_\b`), "<i>$1</i>"},
		{regexp.MustCompile(`~~(\S(?:.*?\S)??)~~`), "<s>$1</s>"},
	}
	stylesInV1     = strings.NewReplacer("<b>", "**", "</b>", "**", "<i>", "*", "</i>", "*", "<s>", "~~", "</s>", "~~")
	shortLanguages = map[string]string{"javascript": "js", "typescript": "ts", "python": "py", "ruby": "rb", "markdown": "md", "shell": "sh"}
)

// normaliseMarkdown rewrites text the way a trip through Notion's blocks does. It is idempotent.
// Which input Notion finds unparsable is unconfirmed; here it is an open code fence or a relative link.
func normaliseMarkdown(text string) (string, error) {
	var lines []string
	openFence := ""
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		fence := fenceLine.FindStringSubmatch(line)
		switch {
		case openFence != "":
			if fence != nil && fence[3] == "" && strings.HasPrefix(fence[2], openFence) {
				openFence = ""
			}
		case fence != nil:
			language := strings.TrimSpace(fence[3])
			if short, ok := shortLanguages[language]; ok {
				language = short
			}
			line, openFence = fence[1]+fence[2]+language, fence[2]
		case strings.TrimSpace(line) == "":
			continue
		default:
			var err error
			if line, err = normaliseLine(line); err != nil {
				return "", err
			}
		}
		lines = append(lines, line)
	}
	if openFence != "" {
		return "", errors.New("a code fence is never closed")
	}
	return strings.Join(lines, "\n"), nil
}

func normaliseLine(line string) (string, error) {
	const standIn = "\x00"
	line = strings.ReplaceAll(strings.TrimRight(line, " \t"), standIn, "")
	verbatim := verbatimRun.FindAllString(line, -1)
	line = bulletStart.ReplaceAllString(verbatimRun.ReplaceAllString(line, standIn), "$1- ")
	for _, style := range inlineStyles {
		line = style.pattern.ReplaceAllString(line, style.tagged)
	}
	for _, run := range verbatim {
		if target := linkTarget.FindStringSubmatch(run); target != nil && run[0] == ']' && !isAbsoluteURL(target[1]) {
			return "", fmt.Errorf("invalid URL for link: %s", target[1])
		}
		line = strings.Replace(line, standIn, run, 1)
	}
	return line, nil
}

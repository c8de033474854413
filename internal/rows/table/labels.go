package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

var (
	totalWords = strings.Fields(`total totals subtotal sum summe gesamt gesamtsumme gesamtergebnis zwischensumme somme totale totaal totalt totales
		summa suma razem celkem yhteensä toplam итого всего 合計 合计 总计 總計 総計 小計 小计 합계 총계`)
	averageWords = strings.Fields("average averages avg mean median durchschnitt mittelwert moyenne promedio 平均 평균")
	// figureWords could be in any row's key, as Max is, so they count only below totals or an average.
	figureWords = slices.Concat(averageWords, strings.Fields("count min max minimum maximum tax vat"))
	noteMark    = regexp.MustCompile(`^[*†©]`)
	noteLabel   = regexp.MustCompile(`(?i)^(?:(?:notes?|sources?)\s*:|(?:generated|exported|printed|last updated)(?::| (?:on|at|by|from)(?:[ :]|$)| \d)|\pL{3,}ed (?:on|at|by)$)`)
)

// maxAdjustments bounds the lines between a subtotal and its total, such as tax and shipping. More are likely to be rows.
const maxAdjustments = 4

func hasWord(text string, words []string) bool {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if slices.ContainsFunc(words, func(other string) bool { return strings.EqualFold(word, other) }) {
			return true
		}
	}
	return false
}

func (f *fileReading) keyCell(row sheet.Row) string { return row.Cells[f.sources[f.Key[0]]] }

// bareKey is the key as the lists of words would hold it.
func (f *fileReading) bareKey(row sheet.Row) string {
	return strings.TrimPrefix(strings.ToLower(strings.Trim(f.keyCell(row), ":： ")), "grand ")
}

// mayBeTotals reports a key that is empty or a word such as "Total".
func (f *fileReading) mayBeTotals(row sheet.Row) bool {
	return !slices.ContainsFunc(f.Key, func(column int) bool {
		text := row.Cells[f.sources[column]]
		return !sheet.IsBlank(text) && !hasWord(text, totalWords)
	})
}

func startsWithLabel(row sheet.Row) bool {
	for _, cell := range row.Cells {
		if text := sheet.Trim(cell); text != "" {
			return strings.HasSuffix(text, ":") || strings.HasSuffix(text, "：")
		}
	}
	return false
}

// isLabelled reports a row that starts with a label and a colon, in a table whose own rows do not.
func (f *fileReading) isLabelled(row sheet.Row) bool {
	return startsWithLabel(row) && !startsWithLabel(f.sheet.Rows[0])
}

// mayBeNote reports a row that fills only its first cell, or holds a label and its text.
func (f *fileReading) mayBeNote(row sheet.Row) bool {
	return len(row.Cells) > 1 && (f.isLabelled(row) || !sheet.IsBlank(row.Cells[0]) && (row.Filled() == 1 || row.Filled() == 2 && noteLabel.MatchString(row.Cells[0])))
}

// footerLines marks the lines that could belong to a footer.
// The advice to set last_line and the warning about what it leaves out both go by it, so that they agree.
func (f *fileReading) footerLines(rows []sheet.Row) []bool {
	marks := make([]bool, len(rows))
	subtotal, belowSummary := -1, false
	for i, row := range rows {
		key, totals := f.bareKey(row), f.mayBeTotals(row)
		summary := totals || slices.Contains(averageWords, key)
		marks[i] = summary || f.mayBeNote(row) || belowSummary && hasWord(key, figureWords)
		belowSummary = summary || belowSummary && marks[i]
		if !totals || key == "" {
			continue
		}
		// Between two totals of the same name stand the rows of a section.
		if subtotal >= 0 && i-subtotal-1 <= maxAdjustments && key != f.bareKey(rows[subtotal]) {
			for between := subtotal; between < i; between++ {
				marks[between] = true
			}
		}
		if subtotal = -1; slices.Contains(totalWords, key) {
			subtotal = i
		}
	}
	return marks
}

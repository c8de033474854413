package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// settled is the notation of one column.
type settled struct {
	property.Notation
	// conflicting marks a column whose cells are written both ways, which has been reported.
	conflicting bool
}

// evidence is what a column's cells say of one setting.
type evidence struct {
	setting string
	// answers holds, for each answer, the first row that allows no other.
	answers map[string]int
	// open is the first row that could be read both ways, or -1.
	open int
	// currency is the most exact spelling of the first that stands beside a number.
	currency string
}

// settleNotations takes each setting from the format, or else from the column's own cells, or else from the other columns.
func (r *reading) settleNotations() []settled {
	all := make([]evidence, len(r.Columns))
	// elsewhere holds, for each setting and answer, a column that gives it.
	elsewhere := map[string]map[string]int{property.DecimalMarkSetting: {}, property.DateOrderSetting: {}}
	for column := range r.Columns {
		all[column] = r.gather(column)
		for answer := range all[column].answers {
			elsewhere[all[column].setting][answer] = column
		}
	}
	notations := make([]settled, len(r.Columns))
	for column, own := range all {
		notation := &notations[column]
		notation.Notation = r.notation
		// Money seldom has three decimals, so 1.234 € is more likely to be thousands.
		notation.PointInDoubt = notation.PointInDoubt || own.currency != ""
		field := map[string]*string{property.DecimalMarkSetting: &notation.DecimalMark, property.DateOrderSetting: &notation.DateOrder}[own.setting]
		switch others := elsewhere[own.setting]; {
		case field == nil || *field != "":
		case len(own.answers) > 1:
			notation.conflicting = true
			r.failOnConflict(column, own)
		case len(own.answers) == 1:
			*field = only(own.answers)
		case len(others) > 1:
			notation.PointInDoubt, notation.CommaInDoubt = true, true
		case len(others) == 1:
			*field = only(others)
			r.warnOfBorrowing(column, own, *notation, r.Columns[others[*field]].Name)
		case own.setting == property.DecimalMarkSetting && !notation.PointInDoubt:
			r.warnOfThousands(column)
		}
	}
	return notations
}

// warnOfBorrowing speaks up where another column decides, since the columns of one file may come from several places.
func (r *reading) warnOfBorrowing(column int, own evidence, notation settled, lender string) {
	if own.setting == property.DateOrderSetting {
		// Notion's export writes each date column in the order that the column shows.
		r.warn(r.at(own.open, column, Problem{
			Cause:  fmt.Sprintf("its dates could have the day or the month first, and are read in the order %q, as those of %q are", notation.DateOrder, lender),
			WayOut: "Set date_order to confirm it, or write this column's dates as 2031-03-04",
		}))
		return
	}
	for row := range r.Rows {
		text := r.entry(row, column).text
		if r.entry(row, column).plain || r.Columns[column].Kind.Clue(text).Setting == "" {
			continue
		}
		// The other column only confirms that money has thousands, or that a point which is not in doubt is a decimal one.
		decimals := strings.Contains(text, notation.DecimalMark)
		if !decimals && own.currency != "" || decimals && notation.DecimalMark == "." && !notation.PointInDoubt {
			continue
		}
		r.warn(r.at(row, column, Problem{
			Cause:  fmt.Sprintf("its mark could part thousands or decimals, and %q is taken as the decimal mark, as it is in %q", notation.DecimalMark, lender),
			WayOut: "Set decimal_mark to confirm it, or write this column's thousands with no mark, as in 1234",
		}))
	}
}

// warnOfThousands speaks up for 12.500 beside 950. As decimals they would be 12.5 and 950, or 12.500 and 950.000.
func (r *reading) warnOfThousands(column int) {
	zeros, whole := -1, false
	for row := range r.Rows {
		switch entry := r.entry(row, column); {
		case entry.plain || entry.text == "":
		case strings.Trim(entry.text, "-0123456789") == "":
			whole = whole || strings.Trim(entry.text, "-0") != ""
		case zeros < 0 && strings.Contains(entry.text, ".") && strings.HasSuffix(entry.text, "0"):
			zeros = row
		}
	}
	if whole && zeros >= 0 {
		r.warn(r.at(zeros, column, Problem{Cause: "its point is read as a decimal mark, but the whole numbers beside it suggest that it parts thousands", WayOut: `Set decimal_mark to "." for decimals, or to "," for thousands`}))
	}
}

func only(answers map[string]int) string { return slices.Collect(maps.Keys(answers))[0] }

func (r *reading) gather(column int) evidence {
	found := evidence{answers: map[string]int{}, open: -1}
	for row := range r.Rows {
		entry := r.entry(row, column)
		if entry.plain || entry.text == "" || slices.Contains(r.notation.Empty, entry.text) {
			continue
		}
		clue := r.Columns[column].Kind.Clue(entry.text)
		var same bool
		if found.currency, same = property.CommonCurrency(found.currency, clue.Currency); !same {
			r.warn(r.at(row, column, Problem{Cause: "the column's numbers are in several currencies, and Notion keeps the numbers alone", WayOut: "Convert them to one, or give the currency a column of its own"}))
		}
		if clue.Setting == "" {
			continue
		}
		found.setting = clue.Setting
		if _, known := found.answers[clue.Answer]; clue.Answer != "" && !known {
			found.answers[clue.Answer] = row
		} else if clue.Answer == "" && found.open < 0 {
			found.open = row
		}
	}
	return found
}

func (r *reading) failOnConflict(column int, own evidence) {
	rows := slices.Sorted(maps.Values(own.answers))
	describe := func(row int) string {
		text := r.entry(row, column).text
		needs := fmt.Sprintf("needs %s = %q", own.setting, r.Columns[column].Kind.Clue(text).Answer)
		if r.fromFile {
			return fmt.Sprintf("%s on %s %s", quote(text), r.nameOf(row), needs)
		}
		return r.nameOf(row) + " " + needs
	}
	r.fail(r.at(rows[1], column, Problem{
		Cause:  fmt.Sprintf("the column is written in two ways: %s, and %s", describe(rows[0]), describe(rows[1])),
		WayOut: fmt.Sprintf("Write it in one way. With %s set, each cell that differs is listed", own.setting),
	}))
}

func (r *reading) nameOf(row int) string {
	if r.fromFile {
		return fmt.Sprintf("line %d", r.Rows[row].Line)
	}
	return fmt.Sprintf("row %q", r.Rows[row].Key)
}

package rows

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// Digest returns the SHA-256 of a source, or "" if it cannot be read.
func Digest(source string) string {
	if info, err := os.Stat(source); err != nil || !info.Mode().IsRegular() || info.Size() > sheet.MaxBytes {
		return ""
	}
	file, err := os.Open(source)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}
	return hex.EncodeToString(sum.Sum(nil))
}

func (c Config) changedSincePlan() (problems problem.List) {
	problems.Fail(c.atData(), "The data changed after the plan", "The file, or one that its cells name, is not what the plan read. Nothing was written. Plan again.")
	return problems
}

package workspace

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// fileVersion tells apart the contents that one path has had in a run.
type fileVersion struct {
	path           string
	size, modified int64
}

// Fingerprint hashes the cells' uploads. Before apply, a file with a source_hash need not exist yet.
func (w *Workspace) Fingerprint(cells []Cell, applying bool) (problems problem.List) {
	for i, cell := range cells {
		cells[i].Value = slices.Clone(cell.Value)
		for j, element := range cell.Value {
			file, _ := property.FileOf(element)
			if !file.IsUpload() {
				continue
			}
			file.Fingerprint = property.Fingerprint{Planned: file.SourceHash}
			if applying || file.SourceHash == "" {
				var err error
				file.Fingerprint.SHA256, err = w.hash(file)
				problems.FailOn(err, cell.Location(), "Cannot read a file to upload")
			}
			if file.SourceHash == "" {
				file.Fingerprint.Planned = file.Fingerprint.SHA256
			}
			cells[i].Value[j] = property.WithFile(element, file)
		}
	}
	return problems
}

func (w *Workspace) hash(file property.File) (string, error) {
	if file.Content != nil {
		return hashOf(strings.NewReader(*file.Content))
	}
	info, err := statSource(file.Source)
	if err != nil {
		return "", err
	}
	return w.hashes.Get(fileVersion{file.Source, info.Size(), info.ModTime().UnixNano()}, func() (string, error) {
		source, err := os.Open(onDisk(file.Source))
		if err != nil {
			return "", err
		}
		defer func() { _ = source.Close() }()
		return hashOf(source)
	})
}

func hashOf(content io.Reader) (string, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, content)
	return hex.EncodeToString(sum.Sum(nil)), err
}

func statSource(source string) (fs.FileInfo, error) {
	info, err := os.Stat(onDisk(source))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("source %q does not exist. A relative path starts where Terraform runs, so begin it with ${path.module}. "+
			"For a file that is made during the same apply, set source_hash", source)
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("source %q is not a regular file. Name one file for each item", source)
	}
	return info, err
}

func (w *Workspace) CheckUploadSize(ctx context.Context, file property.File) error {
	var size int64
	if file.Content != nil {
		size = int64(len(*file.Content))
	} else if info, err := os.Stat(onDisk(file.Source)); err == nil {
		size = info.Size()
	}
	me, err := w.Me(ctx)
	if err != nil {
		return err
	}
	// A personal access token is told no limit.
	if limit := me.Bot.Limits.MaxUploadBytes; limit > 0 && size > limit {
		return fmt.Errorf("the file %q has %d bytes, and this workspace's Notion plan allows %d. Link to it with url, make it smaller, or upgrade the plan",
			file.String(), size, limit)
	}
	return nil
}

// Upload sends the same bytes once a run.
func (w *Workspace) Upload(ctx context.Context, file property.File) (notion.ID, error) {
	return w.UploadCopy(ctx, file, 0)
}

// UploadCopy is Upload for bytes that the cell holds so many times already. A cell holds one upload once, so each copy needs its own.
func (w *Workspace) UploadCopy(ctx context.Context, file property.File, held int) (notion.ID, error) {
	// The extension counts too, since it fixes the type.
	key := fmt.Sprint(file.Fingerprint.SHA256, strings.ToLower(path.Ext(file.UploadName())), " ", held)
	id, err := w.uploads.Get(key, func() (notion.ID, error) { return w.send(ctx, file) })
	// Notion's list of types keeps growing, so the plan does not check it.
	return id, Advise(err, "extension", "Notion takes only some types of file, and goes by the name. For text, set a name that ends in .txt. Link to anything else with url")
}

func (w *Workspace) send(ctx context.Context, file property.File) (notion.ID, error) {
	if file.Content != nil {
		return w.Client.Upload(ctx, file.UploadName(), strings.NewReader(*file.Content), int64(len(*file.Content)))
	}
	source, err := os.Open(onDisk(file.Source))
	if err != nil {
		return "", err
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return "", err
	}
	return w.Client.Upload(ctx, file.UploadName(), source, info.Size())
}

// Advise puts the likely way out before Notion's refusal, if that mentions the word.
func Advise(err error, word, advice string) error {
	if notion.IsInvalid(err) && strings.Contains(strings.ToLower(err.Error()), word) {
		return fmt.Errorf("%s.\n\n%w", advice, err)
	}
	return err
}

// onDisk finds a path whose accents the disk spells another way. Terraform composes them in every string.
func onDisk(source string) string {
	if _, err := os.Stat(source); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(source) == source {
		return source
	}
	dir := onDisk(filepath.Dir(source))
	entries, _ := os.ReadDir(dir) // the caller reports a file that is not there
	for _, entry := range entries {
		if property.SameName(entry.Name(), filepath.Base(source)) {
			return filepath.Join(dir, entry.Name())
		}
	}
	return source
}

package main

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

func (b *bench) measureUpload(ctx context.Context) (result, error) {
	upload := result{job: fmt.Sprintf("%d MiB file: upload", b.uploadMiB), subject: subjectProvider}
	err := b.withFixture(ctx, "upload", 0, notionmock.Options{}, func(f fixture) error {
		hash, err := writeRandomFile(f.Path("recording.mp4"), int64(b.uploadMiB)<<20)
		if err != nil {
			return err
		}
		if upload.cost, err = b.measure(ctx, f.Sandbox, upload.job, applyCommand); err != nil {
			return err
		}
		if _, err := b.measure(ctx, f.Sandbox, "Checking that the plan is empty", emptyPlanCommand); err != nil {
			return err
		}
		return f.checkUpload(hash)
	})
	return upload, err
}

func writeRandomFile(path string, size int64) (sha256Hex string, err error) {
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.CopyN(io.MultiWriter(file, hash), rand.Reader, size)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}

// checkUpload fails unless the mock holds one row, with one file of these bytes.
func (f fixture) checkUpload(sha256Hex string) error {
	type row struct {
		Properties struct {
			Files struct {
				Files []struct{ File struct{ URL string } }
			}
		}
	}
	rows, err := tfcli.Rows[row](f.Sandbox, f.table)
	if err != nil {
		return err
	}
	if len(rows) != 1 || len(rows[0].Properties.Files.Files) != 1 {
		return errors.New("after the upload, the mock does not hold one row with one file")
	}
	if held, _, _ := f.Mock.HostedContent(rows[0].Properties.Files.Files[0].File.URL); held != sha256Hex {
		return errors.New("the mock holds other bytes than the uploaded file's")
	}
	return nil
}

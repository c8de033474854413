package table

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"syscall"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// folder is where the paths in cells start, and which they cannot leave. Data may come from anyone, and a file that it names is uploaded.
type folder struct {
	path, name string
	root       *os.Root
}

func (f *folder) close() {
	if f.root != nil {
		_ = f.root.Close()
	}
}

// drive makes a path absolute on Windows. It is refused everywhere, so that a file reads the same on every machine.
var drive = regexp.MustCompile(`^[[:alpha:]]:`)

// locate is a property.Notation's Locate.
func (f *folder) locate(path string) (source string, err error) {
	outside := fmt.Errorf("the path leads out of %s. Put the file inside that folder, and give its path from there", f.name)
	if path = filepath.FromSlash(path); !filepath.IsLocal(path) || drive.MatchString(path) {
		return "", outside
	}
	if f.root == nil {
		if f.root, err = os.OpenRoot(f.path); err != nil {
			return "", fmt.Errorf("%s cannot be opened. Check its permissions", f.name)
		}
	}
	// Some systems store an accent apart from its letter.
	for _, name := range []string{path, norm.NFD.String(path)} {
		switch info, err := f.root.Stat(name); {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), errors.Is(err, syscall.ENAMETOOLONG), errors.Is(err, syscall.EINVAL):
		case errors.Is(err, fs.ErrPermission):
			return "", errors.New("the file cannot be reached. Check the permissions of the folders on its path")
		case err != nil:
			return "", fmt.Errorf("a symbolic link on the path is absolute, or leads out of %s. Copy the file into that folder", f.name)
		case !info.Mode().IsRegular():
			return "", errors.New("the path is not that of a regular file. Name one file for each item")
		default:
			return filepath.Join(f.path, name), nil
		}
	}
	return "", fmt.Errorf("%w in %s. Give its path from there, or a link that starts with https://", property.ErrNoFile, f.name)
}

package property

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The extensions that Notion is known to take. Its list grows, so another is no error.
var (
	imageExtensions  = strings.Fields(".avif .bmp .gif .heic .ico .jpeg .jpg .png .svg .tif .tiff .webp")
	uploadExtensions = slices.Concat(imageExtensions, strings.Fields(`
		.aac .adts .m4a .m4b .mid .midi .mp3 .mpga .oga .ogg .wav .wma
		.amv .asf .avi .f4v .flv .m4v .mkv .mov .mp4 .mpeg .qt .webm .wmv
		.csv .doc .docx .dot .dotx .html .json .md .pdf .pot .potx .ppt .pptx .txt .xls .xlsx .xlt .xltx
		.dwg .gz .js .py .stl .tar .ts .xml .yaml .yml .zip`))
)

// fileExtension does not match the end of "Report v1.2" or "Dr. Who".
var fileExtension = regexp.MustCompile(`\.\d*[[:alpha:]][[:alnum:]]*$`)

func extensionOf(name string) string { return strings.ToLower(fileExtension.FindString(name)) }

// UploadName returns a name whose extension tells Notion the type of the bytes. That is the type of the source.
// The name decides only if it ends in .txt, or if the source has no type that Notion is known to take.
func (f File) UploadName() string {
	name := f.String()
	ofName, ofSource := extensionOf(name), extensionOf(f.Source)
	switch {
	case ofName == ".txt", ofName != "" && ofName == ofSource:
		return name
	case slices.Contains(uploadExtensions, ofName) && !slices.Contains(uploadExtensions, ofSource):
		return name
	case ofSource != "":
		return filepath.Base(f.Source)
	case ofName != "" && !strings.Contains(name, " "): // "Report for example.com" is a caption
		return name
	}
	return name + ".txt"
}

func (f File) doubts() []string {
	return doubtIf(f.IsUpload() && !slices.Contains(uploadExtensions, extensionOf(f.UploadName())),
		"a file has an extension that Notion is not known to take, so it may refuse the upload. For text, give it a name that ends in .txt. Link to anything else by its URL")
}

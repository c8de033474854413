package notionmock

import (
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"
)

const maxFilenameBytes = 900

// fileTypes is Notion's documented allow-list, by extension. The first type of each is the one inferred.
var fileTypes = map[string][]string{
	".aac": {"audio/aac"}, ".adts": {"audio/aac"}, ".mid": {"audio/midi"}, ".midi": {"audio/midi"},
	".mp3": {"audio/mpeg"}, ".mpga": {"audio/mpeg"}, ".m4a": {"audio/mp4"}, ".m4b": {"audio/mp4"},
	".oga": {"audio/ogg"}, ".ogg": {"audio/ogg"}, ".wav": {"audio/wav"}, ".wma": {"audio/x-ms-wma"},

	".pdf": {"application/pdf"}, ".txt": {"text/plain"}, ".json": {"application/json"},
	".doc": {"application/msword"}, ".dot": {"application/msword"},
	".docx": {"application/vnd.openxmlformats-officedocument.wordprocessingml.document"},
	".dotx": {"application/vnd.openxmlformats-officedocument.wordprocessingml.template"},
	".xls":  {"application/vnd.ms-excel"}, ".xlt": {"application/vnd.ms-excel"},
	".xlsx": {"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
	".xltx": {"application/vnd.openxmlformats-officedocument.spreadsheetml.template"},
	".ppt":  {"application/vnd.ms-powerpoint"}, ".pot": {"application/vnd.ms-powerpoint"},
	".pptx": {"application/vnd.openxmlformats-officedocument.presentationml.presentation"},
	".potx": {"application/vnd.openxmlformats-officedocument.presentationml.template"},
	// Later additions to the list (unconfirmed).
	".csv": {"text/csv"}, ".html": {"text/html"}, ".md": {"text/markdown"},
	// Seen to be accepted. Their types are unconfirmed.
	".yaml": {"application/yaml"}, ".yml": {"application/yaml"}, ".xml": {"application/xml"},
	".py": {"text/x-python"}, ".js": {"text/javascript"}, ".ts": {"application/typescript"},
	".zip": {"application/zip"}, ".gz": {"application/gzip"}, ".tar": {"application/x-tar"},
	".dwg": {"image/vnd.dwg"}, ".stl": {"model/stl"},

	".gif": {"image/gif"}, ".heic": {"image/heic"}, ".jpeg": {"image/jpeg"}, ".jpg": {"image/jpeg"},
	".png": {"image/png"}, ".svg": {"image/svg+xml"}, ".tif": {"image/tiff"}, ".tiff": {"image/tiff"},
	".webp": {"image/webp"}, ".ico": {"image/vnd.microsoft.icon", "image/x-icon"},

	".amv": {"video/x-amv"}, ".asf": {"video/x-ms-asf"}, ".wmv": {"video/x-ms-asf"}, ".avi": {"video/x-msvideo"},
	".f4v": {"video/x-f4v"}, ".flv": {"video/x-flv"}, ".m4v": {"video/mp4"}, ".mkv": {"video/webm"},
	".mp4": {"application/mp4", "video/mp4", "audio/mp4"}, ".webm": {"video/webm"},
	".mov": {"video/quicktime"}, ".qt": {"video/quicktime"}, ".mpeg": {"video/mpeg"},
}

func baseType(contentType string) string {
	base, _, _ := strings.Cut(contentType, ";")
	return strings.ToLower(strings.TrimSpace(base))
}

// cleanFilename drops commas and accented letters. That all else beyond ASCII goes too is unconfirmed.
func cleanFilename(filename string) string {
	filename = strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '_'
		case r == ',' || r > unicode.MaxASCII:
			return -1
		}
		return r
	}, filename)
	extension := path.Ext(filename)
	return strings.TrimSuffix(filename, extension) + strings.ToLower(extension)
}

func inferredType(extension string) string {
	inferred := fileTypes[extension][0]
	if strings.HasPrefix(inferred, "text/") {
		return inferred + "; charset=utf-8"
	}
	return inferred
}

// settleFileType infers a missing type from the name, or a missing extension from the type. Either may be "".
func (c *call) settleFileType(filename, contentType string) (string, string) {
	if len(filename) > maxFilenameBytes {
		c.refuse("The filename must be at most %d bytes.", maxFilenameBytes)
	}
	filename = cleanFilename(filename)
	extension := path.Ext(filename)
	if extension != "" && fileTypes[extension] == nil {
		c.refuse("Provided `filename` has an extension that is not supported for the File Upload API: %s", extension)
		return "", ""
	}
	if contentType == "" {
		if extension != "" {
			return filename, inferredType(extension)
		}
		if filename != "" {
			c.refuse("Provided `filename` has no extension, and there is no `content_type` to infer one from.")
		}
		return filename, ""
	}
	for _, candidate := range slices.Sorted(maps.Keys(fileTypes)) {
		if slices.Contains(fileTypes[candidate], baseType(contentType)) {
			if filename != "" && extension == "" {
				filename += candidate
			}
			return filename, contentType
		}
	}
	c.refuse("The content type %s is not supported for the File Upload API.", contentType)
	return "", ""
}

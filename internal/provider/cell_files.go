package provider

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

var (
	sourceAttribute     = optionalText("The path of a file to upload. It is uploaded again only when its bytes change.")
	sourceHashAttribute = optionalText("Any text that changes when `source` does. Set it for a file that is made during the same apply, which the plan cannot read.")

	fileAttributes = map[string]schema.Attribute{
		"name":        optionalText("The name shown in Notion, up to 100 characters. Defaults to the end of `source` or `url`. Alone, it keeps a file that is already uploaded to the cell."),
		"url":         optionalText("An absolute URL to link to."),
		"source":      sourceAttribute,
		"source_hash": sourceHashAttribute,
		"content":     optionalText("Text to upload as a file. It needs `name`, whose extension gives the type."),
	}
	fileType = terraformType(typeOfAttributes(fileAttributes))

	filesAttributes = map[string]schema.Attribute{
		"items": schema.ListNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: fileAttributes},
			MarkdownDescription: "Required. The files in order, each with one of `url`, `source` and `content`, or with `name` alone."},
	}

	iconAttributes = map[string]schema.Attribute{
		"emoji":           optionalText("One emoji."),
		"name":            optionalText("The name of one of Notion's own icons, such as `rocket`."),
		"color":           optionalText("The colour of the icon in `name`: one of `" + strings.Join(property.IconColors, "`, `") + "`. Defaults to the first."),
		"custom_emoji_id": optionalText("The ID of one of the workspace's own emojis."),
		"url":             optionalText("The absolute URL of an image."),
		"source":          sourceAttribute,
		"source_hash":     sourceHashAttribute,
	}
	coverAttributes = map[string]schema.Attribute{"url": iconAttributes["url"], "source": sourceAttribute, "source_hash": sourceHashAttribute}
)

func readFiles(fields object) (property.Value, error) {
	return readEach(fields, "items", func(item object) (property.Element, error) {
		file, err := readFile(item)
		if len(item.set("url", "source", "content")) > 1 {
			err = exactlyOne(item, "url", "source", "content")
		}
		return file, err
	})
}

func readFile(fields object) (property.File, error) {
	file := property.File{Name: fields.text("name"), URL: fields.text("url"), Source: fields.text("source"), SourceHash: fields.text("source_hash")}
	if fields.has("content") {
		file.Content = new(fields.text("content"))
	}
	if fields.has("source_hash") && !fields.has("source") {
		return file, errors.New("source_hash goes with source. Set source, or remove it")
	}
	return file, nil
}

func fileFields(file property.File) object {
	return object{"url": text(file.URL), "source": text(file.Source), "source_hash": text(file.SourceHash)}
}

func writeFiles(value property.Value) object {
	items := make([]tftypes.Value, len(value))
	for i, element := range value {
		file := element.(property.File)
		fields := fileFields(file)
		fields["name"], fields["content"] = text(file.Name), tftypes.NewValue(tftypes.String, file.Content)
		items[i] = fields.value(fileType)
	}
	return object{"items": tftypes.NewValue(tftypes.List{ElementType: fileType}, items)}
}

func readIcon(fields object) (property.Value, error) {
	err := exactlyOne(fields, "emoji", "name", "custom_emoji_id", "url", "source")
	if fields.has("color") && !fields.has("name") {
		err = errors.New("color goes with name, for one of Notion's own icons. Set name, or remove it")
	}
	switch {
	case fields.text("emoji") != "":
		return property.Value{property.Emoji(fields.text("emoji"))}, err
	case fields.text("name") != "":
		return property.Value{property.NativeIcon{Name: fields.text("name"), Color: fields.text("color")}}, err
	case fields.text("custom_emoji_id") != "":
		return property.Value{property.CustomEmoji(fields.text("custom_emoji_id"))}, err
	}
	return readPicture(fields, err)
}

func readCover(fields object) (property.Value, error) {
	return readPicture(fields, exactlyOne(fields, "url", "source"))
}

func readPicture(fields object, earlier error) (property.Value, error) {
	file, err := readFile(fields)
	if file.IsKeepOnly() {
		return nil, errors.Join(earlier, err)
	}
	return property.Value{property.Picture{File: file}}, errors.Join(earlier, err)
}

// writeIcon gives null for what configuration cannot say: an upload that is not Terraform's, or an icon of a new type.
func writeIcon(value property.Value) object {
	if len(value) == 0 {
		return nil
	}
	switch icon := value[0].(type) {
	case property.Emoji:
		return object{"emoji": text(icon)}
	case property.NativeIcon:
		return object{"name": text(icon.Name), "color": text(icon.Color)}
	case property.CustomEmoji:
		return object{"custom_emoji_id": text(icon)}
	case property.Picture:
		if !icon.IsHosted() {
			return fileFields(icon.File)
		}
	}
	return nil
}

// eachUpload visits a row's uploads under their keys in upload_hashes, and keeps the file that visit returns.
// A key holds the name and not the position, so that it stays as the list changes around it.
func eachUpload(cells []workspace.Cell, visit func(key string, file property.File) property.File) {
	counts := map[string]int{}
	for _, cell := range cells {
		for i, element := range cell.Value {
			file, _ := property.FileOf(element)
			if !file.IsUpload() {
				continue
			}
			key := cell.Kind.Name
			if cell.Kind.Fixed == "" {
				key = cell.Key + "/" + file.String()
			}
			if counts[key]++; counts[key] > 1 {
				key = fmt.Sprintf("%s#%d", key, counts[key])
			}
			cell.Value[i] = property.WithFile(element, visit(key, file))
		}
	}
}

var stringMapType = tftypes.Map{ElementType: tftypes.String}

func uploadHashes(page row.Row) tftypes.Value {
	mayUpload := func(kind *property.Kind) bool {
		return kind == property.FilesKind || kind == property.IconKind || kind == property.CoverKind
	}
	for _, kind := range page.Unknown.Kinds {
		if mayUpload(kind) {
			return unknown(stringMapType)
		}
	}
	for _, cell := range page.Cells {
		if cell.Unknown && mayUpload(cell.Kind) {
			return unknown(stringMapType)
		}
	}
	hashes := object{}
	eachUpload(page.Cells, func(key string, file property.File) property.File {
		hashes[key] = text(file.Fingerprint.Planned)
		return file
	})
	return hashes.value(stringMapType)
}

func recallUploadHashes(page row.Row, hashes object) {
	eachUpload(page.Cells, func(key string, file property.File) property.File {
		file.Fingerprint.Planned = hashes.text(key)
		return file
	})
}

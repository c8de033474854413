package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// propertyTypes are the maps in the properties block.
var propertyTypes = []*cellType{
	stringCell(property.RichTextKind, property.NewPlainText,
		"Text columns, as plain text. Formatting that people add is not drift while the words stay the same."),
	numberCell(property.NumberKind, "Number columns. `0` is a value; `null` is empty."),
	flagCell(property.CheckboxKind, "Checkbox columns. `null` is unticked."),
	stringCell(property.SelectKind, oneOption, "Select columns, by option name in any letter case. See the provider's `create_options`."),
	stringCell(property.StatusKind, oneOption, "Status columns, by option name. The option must exist. `null` gives the column's default."),
	setCell(property.MultiSelectKind, property.NewOptions, "Multi-select columns, as sets of option names."),
	stringCell(property.URLKind, property.NewURL, "URL columns."),
	stringCell(property.EmailKind, property.NewAddress, "E-mail columns."),
	stringCell(property.PhoneKind, property.NewAddress, "Phone columns."),
	setCell(property.PeopleKind, property.NewPeople, "People columns, as sets of user IDs, members' e-mail addresses, or `group:<ID>`."),
	setCell(property.RelationKind, property.NewRelation, "Relation columns, as sets of page IDs or links."),
	objectCell(property.DateKind, dateAttributes, readDateCell, writeDateCell, "Date columns. Notion keeps times to the minute."),
	objectCell(property.PlaceKind, placeAttributes, readPlace, writePlace, "Place columns."),
	objectCell(property.VerificationKind, verificationAttributes, readVerification, writeVerification,
		"A wiki's verification column. A verification that has expired is not drift."),
	objectCell(property.FilesKind, filesAttributes, readFiles, writeFiles, "Files columns: links, uploads, and files to keep."),
	objectCell(property.FormattedTextKind, formattedTextAttributes, readFormattedText, writeFormattedText,
		"Text columns, or the title column, with styles, links, equations and mentions. `provider::notion::markdown` builds a value from Markdown."),
}

// The parts that every page has, each a top-level attribute.
var (
	titleType = stringCell(property.TitleKind, property.NewPlainText, "The title, as plain text, whatever its column is called. Unset, it is left alone.")
	lockType  = flagCell(property.LockKind, "Whether the page is locked against edits in the app. Unset, it is left alone.")
	iconType  = objectCell(property.IconKind, iconAttributes, readIcon, writeIcon,
		"The icon: one of `emoji`, `name`, `custom_emoji_id`, `url` and `source`. Unset, it is left alone. `{ emoji = \"\" }` removes it.")
	coverType = objectCell(property.CoverKind, coverAttributes, readCover, writeIcon,
		"The cover: one of `url` and `source`. Unset, it is left alone. `{ url = \"\" }` removes it.")

	pageTypes = []*cellType{titleType, iconType, coverType, lockType}
)

// cellType is a kind's form in Terraform.
type cellType struct {
	kind        *property.Kind
	description string
	// attributes is set for a value that is an object.
	attributes map[string]schema.Attribute
	valueType  attr.Type
	wireType   tftypes.Type
	// read takes a value that is known and not null, though its parts may be either.
	read  func(tftypes.Value) (property.Value, error)
	write func(property.Value) tftypes.Value
}

func oneOption(name string) property.Value { return property.NewOptions(name) }

func stringCell(kind *property.Kind, parse func(string) property.Value, description string) *cellType {
	return &cellType{
		kind: kind, description: description, valueType: types.StringType, wireType: tftypes.String,
		read: func(value tftypes.Value) (property.Value, error) { return parse(as[string](value)), nil },
		write: func(value property.Value) tftypes.Value {
			if len(value) == 0 {
				return null(tftypes.String)
			}
			return text(value[0].String())
		},
	}
}

func numberCell(kind *property.Kind, description string) *cellType {
	return &cellType{
		kind: kind, description: description, valueType: types.NumberType, wireType: tftypes.Number,
		read: func(value tftypes.Value) (property.Value, error) { return property.Value{numberOf(value)}, nil },
		write: func(value property.Value) tftypes.Value {
			if len(value) == 0 {
				return number(nil)
			}
			return number(new(value[0].(property.Number)))
		},
	}
}

func flagCell(kind *property.Kind, description string) *cellType {
	return &cellType{
		kind: kind, description: description, valueType: types.BoolType, wireType: tftypes.Bool,
		read:  func(value tftypes.Value) (property.Value, error) { return property.NewTick(as[bool](value)), nil },
		write: func(value property.Value) tftypes.Value { return tftypes.NewValue(tftypes.Bool, len(value) > 0) },
	}
}

func setCell(kind *property.Kind, parse func(...string) property.Value, description string) *cellType {
	wireType := tftypes.Set{ElementType: tftypes.String}
	return &cellType{
		kind: kind, description: description, valueType: types.SetType{ElemType: types.StringType}, wireType: wireType,
		read: func(value tftypes.Value) (property.Value, error) { return parse(textsOf(value)...), nil },
		write: func(value property.Value) tftypes.Value {
			spellings := make([]string, len(value))
			for i, element := range value {
				spellings[i] = element.String()
			}
			return texts(wireType, spellings)
		},
	}
}

// objectCell's write returns nil for null.
func objectCell(kind *property.Kind, attributes map[string]schema.Attribute,
	read func(object) (property.Value, error), write func(property.Value) object, description string,
) *cellType {
	valueType := typeOfAttributes(attributes)
	wireType := terraformType(valueType)
	return &cellType{
		kind: kind, description: description, attributes: attributes, valueType: valueType, wireType: wireType,
		read: func(value tftypes.Value) (property.Value, error) {
			// An object with one list can be read in part. Any other must wait until it is known.
			if len(attributes) > 1 && !value.IsFullyKnown() {
				return nil, nil
			}
			return read(objectOf(value))
		},
		write: func(value property.Value) tftypes.Value {
			if fields := write(value); fields != nil {
				return fields.value(wireType)
			}
			return null(wireType)
		},
	}
}

func typeOfAttributes(attributes map[string]schema.Attribute) types.ObjectType {
	return schema.NestedAttributeObject{Attributes: attributes}.Type().(types.ObjectType)
}

// mapAttribute is the kind's map in the properties block.
func (t *cellType) mapAttribute() schema.Attribute {
	if t.attributes != nil {
		return schema.MapNestedAttribute{Optional: true, MarkdownDescription: t.description, NestedObject: schema.NestedAttributeObject{Attributes: t.attributes}}
	}
	return schema.MapAttribute{Optional: true, MarkdownDescription: t.description, ElementType: t.valueType}
}

func (t *cellType) objectAttribute() schema.Attribute {
	return schema.SingleNestedAttribute{Optional: true, MarkdownDescription: t.description, Attributes: t.attributes}
}

// optionalText is for children of nested attributes too, where Required fails on a null element.
func optionalText(description string) schema.Attribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: description}
}

func optionalFlag(description string) schema.Attribute {
	return schema.BoolAttribute{Optional: true, MarkdownDescription: description}
}

package database

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

type databaseText struct {
	name  string
	words *string
}

func (d Database) texts() []databaseText {
	return []databaseText{{"title", d.Title}, {"description", d.Description}}
}

// followWords keeps the spelling while the words are the same, however people have formatted them.
func followWords(spelt *string, payload json.RawMessage) (*string, error) {
	if spelt == nil {
		return nil, nil
	}
	have, err := property.RichTextKind.Decode(payload)
	switch {
	case err != nil || property.RichTextKind.Satisfies(property.NewPlainText(*spelt), have):
		return spelt, err
	case len(have) == 0:
		return new(""), nil
	}
	return new(have[0].String()), nil
}

func followFlag(spelt *bool, have bool) *bool {
	if spelt == nil {
		return nil
	}
	return &have
}

// pictureOf returns the icon or cover, with the fingerprint of an upload that was Terraform's.
func (r Record) pictureOf(live *notion.Database, kind *property.Kind) (property.Value, error) {
	payload := live.Icon
	if kind == property.CoverKind {
		payload = live.Cover
	}
	have, err := kind.Decode(payload)
	return decide.Memory{Uploads: r.Uploads}.Recognize(have), err
}

// followSettings returns the database's own managed settings as Notion holds them.
func followSettings(state Database, record Record, live *notion.Database) (next Database, err error) {
	next = state
	next.ID, next.URL, next.InTrash = live.ID, live.URL, live.InTrash
	if !workspace.IsParent(state.Parent, live.Parent) {
		next.Parent = workspace.SpellParent(live.Parent)
	}
	next.Inline, next.Locked = followFlag(state.Inline, live.IsInline), followFlag(state.Locked, live.IsLocked)
	if next.Title, err = followWords(state.Title, live.Title); err != nil {
		return next, err
	}
	if next.Description, err = followWords(state.Description, live.Description); err != nil {
		return next, err
	}
	next.Pictures = slices.Clone(state.Pictures)
	for i, cell := range next.Pictures {
		have, err := record.pictureOf(live, cell.Kind)
		if err != nil {
			return next, err
		}
		if !cell.Kind.Satisfies(cell.Value, have) {
			next.Pictures[i].Value, next.Pictures[i].Drifted = have, true
		}
	}
	return next, nil
}

// lacks reports a picture that followSettings did not find in Notion.
func (d Database) lacks(picture workspace.Cell) bool {
	return slices.ContainsFunc(d.Pictures, func(now workspace.Cell) bool { return now.Kind == picture.Kind && now.Drifted })
}

// changedPictures returns those that the plan changes.
func changedPictures(prior, want Database) []workspace.Cell {
	return slices.DeleteFunc(slices.Clone(want.Pictures), func(cell workspace.Cell) bool {
		return cell.Unknown || slices.ContainsFunc(prior.Pictures, func(before workspace.Cell) bool {
			return before.Kind == cell.Kind && cell.Kind.Key(before.Value) == cell.Kind.Key(cell.Value)
		})
	})
}

// checkPictures finds an upload that is too large, and a removal, which the API has for pages only.
func (m *Manager) checkPictures(ctx context.Context, prior, want Database) (problems problem.List) {
	for _, cell := range changedPictures(prior, want) {
		var err error
		if len(cell.Value) == 0 {
			err = m.checkNoPicture(ctx, prior.ID, cell.Kind)
		} else if file, _ := property.FileOf(cell.Value[0]); file.IsUpload() {
			err = m.workspace.CheckUploadSize(ctx, file)
		}
		problems.FailOn(err, cell.Location(), "Cannot set the "+cell.Kind.Name)
	}
	return problems
}

func (m *Manager) checkNoPicture(ctx context.Context, id notion.ID, kind *property.Kind) error {
	if id == "" {
		return nil
	}
	live, err := m.workspace.Client.Database(ctx, id)
	if err != nil {
		return err
	}
	if have, _ := (Record{}).pictureOf(live, kind); len(have) > 0 {
		return fmt.Errorf("the API cannot remove a database's %[1]s. Remove it in Notion, or leave %[1]s out", kind.Name)
	}
	return nil
}

// composeSettings returns what the plan changes and Notion does not hold already. It leaves out the parent.
func (m *Manager) composeSettings(ctx context.Context, prior, want Database, record Record, live *notion.Database) (write notion.DatabaseWrite, err error) {
	held, err := followSettings(want, record, live)
	if err != nil {
		return write, err
	}
	for i, payload := range []*json.RawMessage{&write.Title, &write.Description} {
		if words := want.texts()[i].words; due(prior.texts()[i].words, words, held.texts()[i].words) {
			if *payload, err = property.RichTextKind.Encode(property.NewPlainText(*words)); err != nil {
				return write, err
			}
		}
	}
	if due(prior.Inline, want.Inline, held.Inline) {
		write.IsInline = want.Inline
	}
	if due(prior.Locked, want.Locked, held.Locked) {
		write.IsLocked = want.Locked
	}
	for _, cell := range changedPictures(prior, want) {
		if len(cell.Value) == 0 || !held.lacks(cell) {
			continue
		}
		payload := &write.Icon
		if cell.Kind == property.CoverKind {
			payload = &write.Cover
		}
		if *payload, err = m.encodePicture(ctx, cell); err != nil {
			return write, fmt.Errorf("uploading the %s: %w", cell.Kind.Name, err)
		}
	}
	return write, nil
}

func due[T any](prior, want, held *T) bool {
	return want != nil && !reflect.DeepEqual(prior, want) && !reflect.DeepEqual(held, want)
}

func (m *Manager) encodePicture(ctx context.Context, cell workspace.Cell) (json.RawMessage, error) {
	attacher := m.workspace.Resolver(ctx)
	attacher.OnAttach = func(file property.File) (_ property.File, err error) {
		file.UploadID, err = m.workspace.Upload(ctx, file)
		return file, err
	}
	attached, err := property.Resolve(cell.Value[0], notion.Column{}, attacher)
	if err != nil {
		return nil, err
	}
	return cell.Kind.Encode(property.Value{attached})
}

// learnUploads notes where Notion put the pictures that the write uploaded, and forgets those that are gone.
// A picture that the database had before is not the upload, whatever Notion answered.
func (r *Record) learnUploads(want Database, before, reply *notion.Database) {
	uploads := map[property.Digest]property.Fingerprint{}
	for _, cell := range want.Pictures {
		have, _ := r.pictureOf(reply, cell.Kind)
		if len(cell.Value) == 0 || len(have) == 0 {
			continue
		}
		file, _ := property.FileOf(have[0])
		if had, _ := r.pictureOf(before, cell.Kind); file.IsHosted() && !slices.Equal(had.Digests(), have.Digests()) {
			file, _ = property.FileOf(cell.Value[0])
		}
		uploads[have.Digests()[0]] = file.Fingerprint
	}
	maps.DeleteFunc(uploads, func(_ property.Digest, f property.Fingerprint) bool { return f == property.Fingerprint{} })
	r.Uploads = uploads
}

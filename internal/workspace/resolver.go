package workspace

import (
	"context"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Resolver answers a value's questions. Left without its functions, it only looks people up.
type Resolver struct {
	ctx         context.Context
	workspace   *Workspace
	OnNewOption func(column notion.Column, name string) error
	OnAttach    func(property.File) (property.File, error)
}

// Resolver returns one without its functions.
func (w *Workspace) Resolver(ctx context.Context) Resolver { return Resolver{ctx: ctx, workspace: w} }

func (r Resolver) UserID(email string) (notion.ID, error) {
	user, err := r.workspace.UserByEmail(r.ctx, email)
	return user.ID, err
}

func (r Resolver) NewOption(column notion.Column, name string) error {
	if r.OnNewOption == nil {
		return nil
	}
	return r.OnNewOption(column, name)
}

func (r Resolver) Attach(file property.File) (property.File, error) {
	if r.OnAttach == nil {
		return file, nil
	}
	return r.OnAttach(file)
}

func (r Resolver) Now() time.Time { return r.workspace.Client.ServerTime() }

// Identify gives e-mail addresses their IDs where it can, for comparing. It
// leaves single values alone, since resolving one may narrow its meaning.
func (w *Workspace) Identify(ctx context.Context, kind *property.Kind, value property.Value) property.Value {
	if kind.Shape != property.Set {
		return value
	}
	identified := make(property.Value, len(value))
	for i, element := range value {
		resolved, err := property.Resolve(element, notion.Column{}, w.Resolver(ctx))
		if identified[i] = element; err == nil {
			identified[i] = resolved
		}
	}
	return identified
}

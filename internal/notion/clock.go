package notion

import (
	"context"
	"time"
)

// Clock lets tests replace waiting.
type Clock interface {
	Now() time.Time
	// Sleep returns the context's error as soon as it is cancelled.
	Sleep(ctx context.Context, d time.Duration) error
}

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

func (systemClock) Sleep(ctx context.Context, d time.Duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-timer.C:
		return nil
	}
}

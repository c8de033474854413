package rows

import (
	"context"
	"sync"
	"sync/atomic"
)

// workers is how many rows are under way at once, as many as Terraform's own default. They share the client's rate limit.
const workers = 10

// each calls do for every index below count, in about that order, until the context ends.
func each(ctx context.Context, count int, do func(i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(workers, count) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	group.Wait()
}

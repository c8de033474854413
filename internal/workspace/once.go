package workspace

import "sync"

// Once loads each key one time in a run. It keeps errors too: the client has
// already retried, and a thousand rows should not each wait for it to again.
type Once[K comparable, V any] struct{ loads sync.Map }

func (o *Once[K, V]) Get(key K, load func() (V, error)) (V, error) {
	loaded, ok := o.loads.Load(key)
	if !ok {
		loaded, _ = o.loads.LoadOrStore(key, sync.OnceValues(load))
	}
	return loaded.(func() (V, error))()
}

func (o *Once[K, V]) Set(key K, value V) {
	o.loads.Store(key, func() (V, error) { return value, nil })
}

func (o *Once[K, V]) Forget(key K) { o.loads.Delete(key) }

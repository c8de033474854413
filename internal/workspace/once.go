package workspace

import "sync"

// Once loads each key one time in a run. It keeps errors too: the client has
// already retried, and a thousand rows should not each wait for it to again.
type Once[K comparable, V any] struct{ loads sync.Map }

// Get returns the key's value, loading it if no call has yet.
func (o *Once[K, V]) Get(key K, load func() (V, error)) (V, error) {
	loaded, ok := o.loads.Load(key)
	if !ok {
		loaded, _ = o.loads.LoadOrStore(key, sync.OnceValues(load))
	}
	return loaded.(func() (V, error))()
}

// Set replaces the key's value.
func (o *Once[K, V]) Set(key K, value V) {
	o.loads.Store(key, func() (V, error) { return value, nil })
}

// Forget has the key loaded again.
func (o *Once[K, V]) Forget(key K) { o.loads.Delete(key) }

// Loaded returns a key's value, if it has been asked for and could be had.
func (o *Once[K, V]) Loaded(key K) (value V, ok bool) {
	if loaded, found := o.loads.Load(key); found {
		value, err := loaded.(func() (V, error))()
		return value, err == nil
	}
	return value, false
}

package api

// Stale holds values from before a write, for the reads that lag behind it.
type Stale[T any] map[string]*staleValue[T]

type staleValue[T any] struct {
	value T
	reads int
}

// Hide records that a request changed what the key names, and makes reads lag
// that write if a fault or an emulator setting says so.
func (s Stale[T]) Hide(r *Request, key string, before T) {
	r.Call.Changed = true
	if r.Lag > 0 {
		s[key] = &staleValue[T]{before, r.Lag}
	}
}

// Seen returns what a read of the key sees.
func (s Stale[T]) Seen(key string, current T) T {
	old := s[key]
	if old == nil {
		return current
	}
	old.reads--
	if old.reads == 0 {
		delete(s, key)
	}
	return old.value
}

// Rewrite replaces each of the values.
func (s Stale[T]) Rewrite(change func(T) T) {
	for _, old := range s {
		old.value = change(old.value)
	}
}

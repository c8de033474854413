package notion

// MayBeSaved reports a failed write that may have taken effect. Notion documents a conflict as unsaved, but reports say otherwise.
func MayBeSaved(err error) bool { return OutcomeUnknown(err) || IsConflict(err) }

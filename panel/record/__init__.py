"""The record of a shift: writing it, resuming it, and reading it back."""

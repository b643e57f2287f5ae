"""The `banco` command."""

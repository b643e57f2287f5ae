"""The books: entries, numbered messages, and the actions that every rig has for them."""

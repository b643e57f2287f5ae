"""Text in two languages, the names and options that people type, and their mistakes."""

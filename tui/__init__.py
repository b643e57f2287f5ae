"""The Textual mirror and the command line."""

__all__: list[str] = []

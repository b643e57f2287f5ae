"""The Textual mirror."""

__all__: list[str] = []

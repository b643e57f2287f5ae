"""The captioned demos, and what plays them."""

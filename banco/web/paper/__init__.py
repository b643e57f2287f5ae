"""The registers, forms and telephone messages."""

"""The instructor's drawer, and the inside view."""

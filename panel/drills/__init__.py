"""Graded drills and captioned demos, both written as `*.banco` files."""

"""Apparatus that more than one installation is built from."""

"""Rendering the OpenSCAD models, for their tests and their exploded views."""

"""Station files: reading them, the ones that ship with banco, and their tables of routes."""

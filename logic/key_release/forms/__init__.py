"""What the staff check, say and write at the key-release unit."""

"""What the staff check, say and write at the block post."""

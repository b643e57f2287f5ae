"""The rules that judge the staff at the block post."""

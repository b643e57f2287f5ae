"""The rules that judge the staff at the key-release unit."""

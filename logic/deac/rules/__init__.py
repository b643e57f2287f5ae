"""The rules that judge the staff at the DEAC."""

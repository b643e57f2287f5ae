"""The screen on which the instructor hands out the other seats."""

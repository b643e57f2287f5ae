"""What every page has: the title bar, the lines under the desk, the log and the command line."""

"""The build sheet, and the frame that it shares with every other printable page."""

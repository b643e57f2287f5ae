"""The desk in a browser: the server, and in `static/` the page."""

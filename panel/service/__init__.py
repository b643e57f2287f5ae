"""A panel that runs by itself, and the seats that reach it over a Unix socket."""

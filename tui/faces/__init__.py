"""One face for each installation: the module of its name, with a `FACE`."""

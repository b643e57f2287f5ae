# Installed systemd units run `python -m tui`.
import banco.__main__  # noqa: F401

"""Hand operation of failed points by the train crew (Ferrotramviaria, 1 October 2024)."""

from logic.key_release.installation import KeyRelease

INSTALLATION = KeyRelease

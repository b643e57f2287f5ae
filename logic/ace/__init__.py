"""An ACE lever frame and its sealed keys (Disposizione RFI 28/2001)."""

from logic.ace.installation import Ace

INSTALLATION = Ace

"""The DEAC on an FS manual block section (Disposizione FS 26/2000)."""

from logic.deac.installation import Deac

INSTALLATION = Deac

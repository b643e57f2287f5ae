"""An ACEI station on a Dirigenza Unica line (FS circular 38.G of 1994)."""

from logic.acei.installation import Acei

INSTALLATION = Acei

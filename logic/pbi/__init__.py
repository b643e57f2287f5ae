"""An intermediate block post on axle-counter block (FS letter of 1 July 1993)."""

from logic.pbi.installation import Pbi

INSTALLATION = Pbi

"""The equipment, its rules and its formulas. Nothing here touches a pin, a file or a clock."""

from logic.language.errors import InputError

__all__ = ["InputError"]

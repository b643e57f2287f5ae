"""The paperwork that every installation shares: entries, messages, and the seals' M.125a."""

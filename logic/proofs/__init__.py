"""Exploring every state that an installation can reach. Its `proof` module says what to prove."""

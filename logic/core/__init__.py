"""The equipment: its state, events, items and interlocks, and the pure step that moves it."""

"""The Textual mirror. It sends steps and draws snapshots, and holds no railway logic."""

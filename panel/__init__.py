"""All that touches the world: pins, the scan loop, files, storage, the socket and scripts."""

from panel.bench import Bench

__all__ = ["Bench"]

"""Two treadles and a counting unit."""

from __future__ import annotations

from dataclasses import dataclass

from logic.core.stored import stored


@stored("AxleCounter")
@dataclass(frozen=True, slots=True)
class AxleCounter:
    """Axles in minus axles out. A counter knows what passed its treadles, not what is there."""

    count: int = 0

    @property
    def balanced(self) -> bool:
        return self.count == 0

    def counted_in(self, axles: int) -> AxleCounter:
        return AxleCounter(self.count + axles)

    def counted_out(self, axles: int) -> AxleCounter:
        return AxleCounter(self.count - axles)

    def zeroed(self) -> AxleCounter:
        return AxleCounter()

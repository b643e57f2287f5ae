"""A hunt as it is stored with the shift: the failed part, and the trainee's path to it."""

from __future__ import annotations

from typing import Annotated

from pydantic import BaseModel, PlainSerializer

from logic.language.text import Text, joined

Words = Annotated[Text, PlainSerializer(Text._asdict)]


class Finding(BaseModel, frozen=True):
    """A measurement or a replacement, and what it showed. Names are the installation's own."""

    job: str  # volts, ohms, amps or replace
    at: str
    to: str = ""
    said: Words
    number: int | None = None  # of a measurement
    ruled_out: tuple[str, ...] = ()  # the parts that were still suspect until then
    left: tuple[str, ...] = ()
    sound: bool = False  # a good part was replaced

    @property
    def lesson(self) -> Text:
        if self.job == "replace":
            return _SOUND if self.sound else _HAD_FAILED
        if not self.ruled_out:
            return _NO_NEWS
        return _RULED_OUT.fill(parts=joined(self.ruled_out), left=joined(self.left))

    @property
    def line(self) -> Text:
        number = f"{self.number}. " if self.number else ""
        return Text("{n}{said} — {lesson}", "{n}{said} — {lesson}").fill(
            n=number, said=self.said, lesson=self.lesson
        )


class HuntRecord(BaseModel, frozen=True):
    installation: str
    part: str
    failure: str
    fault: Words  # those two in words
    suspects: tuple[str, ...]  # the parts that could have given the same symptom
    path: tuple[Finding, ...]
    mended: bool
    tested: bool  # the functional test was passed after the last works
    handed_back_early: bool = False  # there were works after the last M.45a
    measurements: int  # until the fault was mended
    fewest: int
    allowed: int
    good_parts: int  # how many were replaced
    model_path: tuple[str, ...]  # the best plan's steps, for this fault

    @property
    def goals(self) -> list[tuple[Text, bool]]:
        measured = _MEASURE.fill(most=self.allowed, n=self.measurements, fewest=self.fewest)
        return [
            (Text("Replace the failed part", "Sostituire il componente guasto"), self.mended),
            (_NO_GOOD_PART.fill(n=self.good_parts), not self.good_parts),
            (measured, self.mended and self.measurements <= self.allowed),
            (_TEST, self.tested),
            *([(_HAND_BACK_LAST, False)] if self.handed_back_early else []),
        ]

    @property
    def opening(self) -> list[Text]:
        return [self.fault, _SUSPECTS.fill(parts=joined(self.suspects))]

    @property
    def model(self) -> Text:
        return _MODEL.fill(steps=joined(self.model_path, "; "))

    @property
    def paragraphs(self) -> list[list[Text]]:
        return [self.opening, [finding.line for finding in self.path], [self.model]]


_SOUND = Text("It was a good part.", "Era efficiente.")
_HAD_FAILED = Text("It had failed.", "Era guasto.")
_NO_NEWS = Text("It ruled out no further part.", "Non ha escluso altri componenti.")
_RULED_OUT = Text(
    "It ruled out {parts}. Still suspect: {left}.", "Ha escluso {parts}. Restano sospetti: {left}."
)
_NO_GOOD_PART = Text(
    "Replace no good part (you replaced {n})",
    "Non sostituire componenti efficienti (sostituiti: {n})",
)
_MEASURE = Text(
    "Find it within {most} measurements (you took {n}; the fewest that are sure to do: {fewest})",
    "Trovarlo entro {most} misure (eseguite: {n}; minimo che basta in ogni caso: {fewest})",
)
_TEST = Text(
    "End with a functional test that is passed",
    "Concludere con una prova di funzionamento regolare",
)
_HAND_BACK_LAST = Text(
    "Hand in the M.45a after your last works", "Presentare l'M.45a dopo gli ultimi lavori"
)
_SUSPECTS = Text(
    "The desk, the lamps and the relays left these under suspicion: {parts}.",
    "Dal banco, dalle lampade e dai relè risultavano sospetti: {parts}.",
)
_MODEL = Text("One shortest way: {steps}.", "Uno dei percorsi più brevi: {steps}.")

"""The results of `banco test` as JUnit XML, which most CI servers read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple
from xml.etree import ElementTree

from logic.language.text import printable

_TAGS = {"failed": "failure", "unusable": "error"}


class Case(NamedTuple):
    file: str
    status: str  # passed, failed or unusable
    seconds: float
    details: str  # of what went wrong, in several lines


def junit_xml(cases: Sequence[Case]) -> str:
    totals = {
        "name": "banco",
        "tests": str(len(cases)),
        "failures": str(sum(case.status == "failed" for case in cases)),
        "errors": str(sum(case.status == "unusable" for case in cases)),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for case in cases:
        path = PurePath(_legal(case.file))
        folder = ".".join(part for part in path.parent.parts if part not in (path.anchor, ".."))
        names = {"name": path.name, "classname": folder or "banco", "file": str(path)}
        test = ElementTree.SubElement(suite, "testcase", names, time=f"{case.seconds:.3f}")
        if tag := _TAGS.get(case.status):
            lines = [_legal(line) for line in case.details.split("\n")]
            ElementTree.SubElement(test, tag, message=lines[0]).text = "\n".join(lines)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _legal(words: str) -> str:
    """XML has no way to write some characters, even escaped."""
    return re.sub("[\ufffe\uffff]", "?", printable(words))

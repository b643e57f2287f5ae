"""Every small change that mutmut's operators can make to a file."""

from pathlib import Path
from typing import NamedTuple

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

# Changed words are for a reader to find, and a missing argument or value for mypy.
KINDS = {"number", "name", "operator", "operator.unary", "keyword", "lambda", "if_expression"}
# How long an automatic post hesitates, and how long a blank may be, are nobody's rule.
OF_NO_CONSEQUENCE = {"pause_ms", "longest", "within"}


class Mutant(NamedTuple):
    file: Path
    line: int
    was: str
    becomes: str
    source: str

    @property
    def key(self):
        """Unlike a line number, this outlives a change elsewhere in the file."""
        return f"{self.file.relative_to('logic').as_posix()}: {self.becomes}"


def mutants_of(file):
    text = file.read_text(encoding="utf-8")
    lines = text.splitlines(keepends=True)
    finder = _Finder()
    module = MetadataWrapper(cst.parse_module(text)).visit(finder)
    for span, node in finder.found:
        before = (
            "".join(lines[: span.start.line - 1]) + lines[span.start.line - 1][: span.start.column]
        )
        after = lines[span.end.line - 1][span.end.column :] + "".join(lines[span.end.line :])
        source = before + module.code_for_node(node) + after
        pairs = enumerate(zip(lines, source.splitlines(), strict=False), start=1)
        line, (was, becomes) = next(p for p in pairs if p[1][0].split() != p[1][1].split())
        compile(source, file, "exec")  # a mutant must not be caught for its syntax
        yield Mutant(file, line, was.strip(), " ".join(becomes.split()), source)


def _bare(node):
    """Its place in the file leaves its brackets out, so what takes that place must too."""
    bracketed = isinstance(node, cst.BaseExpression) and not isinstance(node, _OWN_BRACKETS)
    return node.with_changes(lpar=(), rpar=()) if bracketed else node


_OWN_BRACKETS = cst.Tuple | cst.GeneratorExp


class _Finder(cst.CSTVisitor):
    METADATA_DEPENDENCIES = (PositionProvider,)

    def __init__(self):
        self.found = []

    def on_visit(self, node):
        keyword = node.keyword.value if isinstance(node, cst.Arg) and node.keyword else ""
        if isinstance(node, cst.Annotation | cst.Decorator) or keyword in OF_NO_CONSEQUENCE:
            return False
        if isinstance(node, cst.Integer) and node.evaluated_value >= 100:
            # A time in milliseconds: nobody could tell one more.
            doubled = _bare(node).with_changes(value=str(2 * node.evaluated_value))
            self.found.append((self.get_metadata(PositionProvider, node), doubled))
            return False
        for applies_to, kind, operator in mutation_operators:
            if kind in KINDS and isinstance(node, applies_to):
                span = self.get_metadata(PositionProvider, node)
                self.found += [(span, changed) for changed in operator(_bare(node))]
        return True

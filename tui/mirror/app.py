from logic.text import Language
from panel.link import Link


def run_mirror(link: Link, language: Language) -> int:
    raise NotImplementedError

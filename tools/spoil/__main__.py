"""Spoil each drill's model answer, and fail for each spoilt answer that passes unexplained."""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from panel.training import course
from tools.spoil.trial import harmless, is_listed, passes, spoilings_of


def try_drill(name, seed):
    """How many spoilt answers it has, and the key, line and seed of each that passes."""
    spoilt = list(spoilings_of(name, seed))
    return len(spoilt), [(s.key, s.line, s.drill.seed) for s in spoilt if passes(s.drill)]


def main():
    parser = argparse.ArgumentParser(prog="python -m tools.spoil", description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="an installation or a drill")
    parser.add_argument("--seed", type=int, default=0, help="chooses the untrue blanks")
    parser.add_argument("--jobs", type=int, help="drills at a time")
    arguments = parser.parse_args()
    names = [
        n for n in course.drills() if not arguments.only or course.answers_to(n, arguments.only)
    ]
    if not names:
        parser.error("there is no such drill")
    total, told = Counter(), set()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = pool.map(partial(try_drill, seed=arguments.seed), names)
        for name, (count, survivors) in zip(names, results, strict=True):
            installation = name.partition("/")[0]
            left = [found for found in survivors if not is_listed(found[0], harmless(installation))]
            total.update(spoilt=count, passed=len(survivors), unexplained=len(left))
            for key, line, seed in left:
                if (installation, key) not in told:
                    told.add((installation, key))
                    print(f"{key}    # {name}, line {line}, seed {seed}", flush=True)
    print(", ".join(f"{count} {what}" for what, count in total.items()))
    return int(total["unexplained"] > 0)


if __name__ == "__main__":
    sys.exit(main())

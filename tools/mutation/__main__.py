"""Mutate logic/, and fail for each survivor that tests/survivors does not explain."""

import argparse
import json
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from tools.mutation import trial
from tools.mutation.mutants import mutants_of

CATCHERS = Path("build/mutation")  # which check caught each mutant last time, to be tried first


def explained():
    lines = (file.read_text(encoding="utf-8") for file in Path("tests/survivors").glob("*.txt"))
    return {line for text in lines for line in text.splitlines() if not line.startswith("#")}


def try_file(file, reached, again):
    """How many mutants it has, and those that survive."""
    stored = CATCHERS / file.with_suffix(".json")
    earlier = json.loads(stored.read_text()) if stored.exists() else {}
    order, excused, by_line = trial.checks(file), explained(), reached.get(file, {})
    catchers, survivors, seen = {}, [], Counter()
    sound = {check for check in order if check.endswith(".banco")}
    trial.dependants(file)  # once, not in each child
    for mutant in mutants_of(file):
        seen[mutant.key] += 1
        name = f"{mutant.key} #{seen[mutant.key]}"
        if again and (earlier.get(name) or mutant.key in excused):
            catcher = earlier.get(name)
        else:
            runners = _runners(file, by_line, mutant.line, reached)
            to_try = sorted(
                (c for c in order if c in runners), key=lambda c: c != earlier.get(name)
            )
            catcher = trial.forked(trial.catcher, mutant, to_try)
            if catcher in order and catcher not in sound:
                _require_sound(catcher, mutant)
                sound.add(catcher)
        catchers[name] = catcher
        if not catcher:
            survivors.append(mutant)
        elif catcher in order and trial.worth_trying_first(catcher):  # it may catch the next too
            order.insert(0, order.pop(order.index(catcher)))
    stored.parent.mkdir(parents=True, exist_ok=True)
    stored.write_text(json.dumps(catchers, indent=0))
    return len(catchers), survivors


def _require_sound(check, mutant):
    """A test module that fails whenever this file is imported afresh would catch every mutant."""
    unchanged = mutant._replace(source=mutant.file.read_text(encoding="utf-8"))
    if trial.forked(trial.catcher, unchanged, [check]):
        raise AssertionError(f"{check} fails on {mutant.file} unchanged")


def _runners(file, by_line, line, reached):
    """The checks that run this line; for a declaration, all that run anything of its folder."""
    runners = set(by_line.get(line, ()))
    if runners and trial.ON_IMPORT not in runners:
        return runners
    folder = Path(*file.parent.parts[:2])
    near = (lines for other, lines in reached.items() if other.is_relative_to(folder))
    return {check for lines in near for checks in lines.values() for check in checks}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[Path("logic")], metavar="PATH")
    parser.add_argument("--again", action="store_true", help="only what is new or unexplained")
    parser.add_argument("--jobs", type=int, help="files at a time")
    arguments = parser.parse_args()
    files = sorted(
        file
        for path in arguments.paths
        for file in ([path] if path.is_file() else path.rglob("*.py"))
        if not {"proofs", "proof.py"} & set(file.parts)
    )
    if not files:
        parser.error("there is no Python file to mutate there")
    work = partial(try_file, reached=trial.forked(trial.reach, files), again=arguments.again)
    trial.load()
    total, excused = Counter(), explained()
    with ProcessPoolExecutor(arguments.jobs, get_context("fork")) as pool:
        for file, (count, survivors) in zip(files, pool.map(work, files), strict=True):
            left = [mutant for mutant in survivors if mutant.key not in excused]
            total.update(mutants=count, survived=len(survivors), unexplained=len(left))
            for mutant in left:
                print(f"{mutant.key}\n    # line {mutant.line} is: {mutant.was}")
            print(f"# {file}: {count} mutants, {len(survivors)} survived", flush=True)
    print(", ".join(f"{count} {what}" for what, count in total.items()))
    return int(total["unexplained"] > 0)


sys.exit(main())

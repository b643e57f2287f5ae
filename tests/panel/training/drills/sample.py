"""Small drills to vary."""

from panel.training.drills.reader import Playbook

HEAD = """rig deac
post b
limit 3m
title
  en A title
  it Un titolo
briefing
  en A briefing.
  it Le consegne.
"""
TRAIN = """after 1s
  train 2101 offer
goal
  en Receive it
  it Riceverlo
  expect did arrive
  expect b.mc normal
"""
RECEIVE = """  until a.mr request
  set b.mc consent
  set b.home clear
  until did depart
  set b.mc blocked
  until did arrive
  set b.home stop
"""
PLAIN = f"{HEAD}{TRAIN}answer\n{RECEIVE}  set b.mc normal\nmistake\n  wait 1s\n"


def written(folder, text, encoding="utf-8"):
    (path := folder / "own.banco").write_bytes(text.encode(encoding))
    return path


def drill_of(folder, text, seed=0):
    return Playbook(written(folder, text)).drill(seed)

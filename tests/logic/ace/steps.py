"""The runs of steps that the ACE's tests keep needing."""

from tests.support.rehearsal import Rehearsal


def after(*steps):
    station = Rehearsal("ace")
    station.play(*steps)
    return station


def hold(key, *steps):
    return [f"unseal {key}", f"set {key} turned", *steps, f"set {key} rest"]


def through(lever, *stops):
    return [f"set {lever}.lever {stop}" for stop in stops]


def reverse(points):
    thrown = through(points, "check-n", "wait-n", "wait-r")
    return [*thrown, "wait 3s", *through(points, "check-r", "reverse")]


CLOSE_CROSSING = [
    *through("crossing", "wait-open", "wait-closed"),
    *["wait 5s", "set crossing.lever closed"],
]
GIVE_CONSENT = [*reverse("p2"), *CLOSE_CROSSING, *through("consent", "check", "wait", "given")]

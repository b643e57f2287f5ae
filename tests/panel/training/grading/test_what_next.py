import pytest

from panel.training.grading.progress import Progress, what_next

COURSE = ["deac/1", "deac/2", "ace/1", "ace/2"]
FAILED, GUIDED = Progress(1), Progress(1, 1)
PRACTISED, EXAMINED = Progress(1, 1, practice_passes=1), Progress(1, 1, exam_passes=1)


@pytest.mark.parametrize(
    ("so_far", "advised"),
    [
        ({}, ("deac/1", "guided")),
        ({"deac/1": GUIDED}, ("deac/2", "guided")),
        ({"deac/1": GUIDED, "ace/2": FAILED}, ("ace/2", "guided")),
        ({"ace/1": GUIDED}, ("ace/2", "guided")),
        ({"deac/1": PRACTISED, "deac/2": GUIDED}, ("deac/2", "practice")),
        ({"deac/1": EXAMINED, "deac/2": PRACTISED}, ("deac/2", "exam")),
        ({"deac/1": EXAMINED, "deac/2": EXAMINED}, ("ace/1", "guided")),
        (dict.fromkeys(COURSE, EXAMINED), None),
    ],
)
def test_what_to_practise_next(so_far, advised):
    advice = what_next(COURSE, so_far)
    assert (advice and advice[:2]) == advised

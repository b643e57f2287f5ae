"""Art. 2: the layouts in which a DEAC may not be used."""

import pytest

from logic import InputError


@pytest.mark.parametrize(
    "options", [{"b-kind": "block-post"}, {"a-kind": "block-post", "track": "single"}]
)
def test_a_section_must_end_in_a_station(banco, options):
    with pytest.raises(InputError, match=r"26/2000, art\. 2"):
        banco("deac", **options)

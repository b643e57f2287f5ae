from math import inf

from banco import Bench


def test_a_pulled_fuse_is_measured_in_the_hand_although_its_holder_is_live():
    with Bench("key-release") as rig:
        assert not rig.measure("ohms", "consent.fuse").accepted
        rig.pull("consent.fuse")
        whole = rig.measure("ohms", "consent.fuse")
        assert whole.reading < 1
        assert "pulled fuse" in whole.message
        assert not rig.measure("ohms", "consent.supply").accepted
        rig.fault("consent.fuse", "blown")
        assert rig.measure("ohms", "consent.fuse").reading == inf

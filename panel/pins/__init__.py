"""The pins of a rig, real or mock, behind one interface."""

"""The faceplate: the drawing of the desks, with a hole for each part that the rig wires."""

"""The parts that cannot be bought, as OpenSCAD models for a 3D printer."""

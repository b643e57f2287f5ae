"""Relay circuits as data, solved for their voltages and currents. They are our own designs."""

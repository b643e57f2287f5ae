"""One running rig: the scan, the steps under way, automatic posts and armed faults."""

"""One rig as its seats see it: who may do and see what, snapshots and subscriptions."""

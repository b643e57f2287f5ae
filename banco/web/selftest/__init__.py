"""The self-test in the browser, so that a builder can hold a phone beside the rig."""

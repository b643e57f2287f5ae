"""The programs that some tests need besides Python."""

import os
import shutil

import pytest


def program(*names):
    """The path of the first of these that is installed. With none, CI fails and others skip."""
    folders = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])
    for name in names:
        if found := shutil.which(name, path=folders):
            return found
    return missing(f"{names[0]} is not installed")


def missing(why):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(why)

"""The plugin's released name, as in `pytest -p panel.pytest_plugin`."""

pytest_plugins = ["panel.testing.pytest_plugin"]

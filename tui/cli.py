# The `banco` launcher of an existing install imports this name.
from banco.cli.main import main as main

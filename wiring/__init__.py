"""What is wired where: the rig model, its electrical checks and its build sheet. No I/O."""

__all__: list[str] = []

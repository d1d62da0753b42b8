"""How this copy was built."""

from ..engine import engine


def is_compiled() -> bool:
    return not engine.__file__.endswith(".py")

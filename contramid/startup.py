"""Offers release 1's top-level names to programs, when nothing else owns them.

Nothing imports this module. setup.py copies its code into `contramid.pth`, which Python runs at
every start, so it imports nothing until a program asks for one of those names and finds no owner.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec


class ContramidOldNames:
    is_asking = False  # another finder may ask all the rest in its turn, as this one does

    def find_spec(
        self, name: str, path: object = None, target: object = None
    ) -> "ModuleSpec | None":
        if name not in ("engine", "gateway", "protocols") or path or self.is_asking:
            return None
        self.is_asking = True
        try:
            finders = [each for each in sys.meta_path if hasattr(each, "find_spec")]
            found = next(filter(None, (each.find_spec(name, None) for each in finders)), None)
        finally:
            self.is_asking = False
        if found and found.loader:
            return found
        from contramid.old_names import unless_owned

        return unless_owned(name, found)


# It has the last word but stands first, since Python takes any folder of the name for a package.
sys.meta_path.insert(0, ContramidOldNames())

"""Lists of numbers that are read at their commas, where those may have been meant as decimal ones."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from isoframe.files.tree import Entries, Items, scalars
from isoframe.messages import Message, msg
from isoframe.readers.modelfile.model import Model


def comma_warnings(model: Model) -> Iterator[tuple[tuple[str, str], Message]]:
    """Yield each such key with its warning. Bays like `[7,2]` come only from `--set`: a file refuses them."""
    for key in (("grid", "x"), ("grid", "y"), ("analysis", "orientations")):
        parent = model.tree.get(key[0])
        items = parent.get(key[1]) if isinstance(parent, Entries) else None
        if isinstance(items, Items) and items.tight_comma:
            typed = list(scalars(items))
            warning = _warning(typed, items.tight_comma) if key[0] == "grid" else rising_list_warning(typed)
            if warning:
                yield key, warning


def rising_list_warning(typed: Sequence[str]) -> Message | None:
    """Return a warning if numbers that usually rise, as in 0,45,90, do not, or if a 5 may be a half."""
    if all(re.fullmatch(r"[-+]?\d+", each) for each in typed):
        for whole, fraction in pairwise(typed):
            if fraction == "5" or (fraction.isdigit() and int(fraction) <= int(whole)):
                return _warning(typed, f"{whole},{fraction}")
    return None


def _warning(typed: Sequence[str], pair: str) -> Message:
    return msg(
        "{typed} is read as {count} numbers; if {pair} is one, write {number}",
        typed=",".join(typed),
        count=len(typed),
        pair=pair,
        number=pair.replace(",", "."),
    )

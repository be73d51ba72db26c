"""Checks by their titles, where a table knows only their ids."""

from isoframe.report.wording import Wording
from isoframe.results.checks.kinds import KINDS

_TITLES = {name: kind.title for name, kind in KINDS.items()} | {
    "members": "Members that cannot work",
    "other_members": "Members that are not designed",
    "slab_bars": "Strong columns, with the slab's own bars",
    "deep_beams": "Flexure of deep beams",
    "catalogue": "Sizes of the catalogue",
    "target_period": "Target period",
    "target_damping": "Target damping",
}


def check_words(check: str, say: Wording) -> list[str]:
    """Its title, and its procedure if it has one."""
    kind, _, procedure = check.rpartition("_")
    if check not in _TITLES and kind in _TITLES:
        return [say(_TITLES[kind]), say.term(procedure)]
    return [say(_TITLES[check]) if check in _TITLES else check]


def check_names(ids: str, say: Wording) -> str:
    """Of one id, or of several between commas."""
    return "; ".join(", ".join(check_words(check, say)) for check in ids.split(", "))

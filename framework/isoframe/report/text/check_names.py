"""Checks by their titles, where a table knows only their ids."""

from isoframe.checks.kinds import KINDS
from isoframe.report.text.locale import Locale

_TITLES = {name: kind.title for name, kind in KINDS.items()} | {
    "members": "Members that cannot work",
    "other_members": "Members that are not designed",
    "slab_bars": "Strong columns, with the slab's own bars",
    "deep_beams": "Flexure of deep beams",
    "catalogue": "Sizes of the catalogue",
    "target_period": "Target period",
    "target_damping": "Target damping",
}


def check_words(check: str, locale: Locale) -> list[str]:
    """Its title, and its procedure if it has one."""
    kind, _, procedure = check.rpartition("_")
    if check not in _TITLES and kind in _TITLES:
        return [locale(_TITLES[kind]), locale.term(procedure)]
    return [locale(_TITLES[check]) if check in _TITLES else check]


def check_names(ids: str, locale: Locale) -> str:
    """Of one id, or of several between commas."""
    return "; ".join(", ".join(check_words(check, locale)) for check in ids.split(", "))

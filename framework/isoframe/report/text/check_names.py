"""Use `isoframe.checks.catalogue.check_title` instead."""

from isoframe.checks.catalogue import check_title, check_titles
from isoframe.report.text.locale import Locale


def check_words(check: str, locale: Locale) -> list[str]:
    return [locale(check_title(check))]


def check_names(ids: str, locale: Locale) -> str:
    return locale(check_titles(ids))

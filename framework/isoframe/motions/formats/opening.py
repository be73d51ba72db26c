"""The former name of `loading`."""

from isoframe.motions.formats.loading import SIZE_LIMIT, sources_in

__all__ = ["SIZE_LIMIT", "sources_in"]

"""Plain columns, CSV, spreadsheets and SeismoSoft files: samples under a header of any wording."""

from dataclasses import replace

from isoframe.motions.formats import headers, plausibility
from isoframe.motions.formats.columns import Header, channels_of
from isoframe.motions.formats.name_columns import blank_out_names
from isoframe.motions.formats.source import SampleFile
from isoframe.motions.formats.wrapping import is_called_wrapped, read_unwrapped
from isoframe.motions.recording import Channel


def recognises(source: SampleFile) -> bool:
    return True


def read(source: SampleFile) -> list[Channel]:
    source = replace(source, lines=list(source.lines))
    names = blank_out_names(source)
    start = headers.first_row_after_sizes(source)
    count = headers.stated_count(source, start)
    header = Header(
        unit=headers.stated_unit(source, start),
        dt=headers.stated_step(source, start),
        corrected=not headers.says_uncorrected(source, start),
    )
    headers.refuse_other_quantity(source, start)
    rows = read_unwrapped(source, start, names, int(count.text) if count else None)
    if is_called_wrapped(source):
        source.hints = replace(source.hints, columns=())
    if not count:
        plausibility.warn_of_lost_samples(source, rows)
    channels = channels_of(source, rows, header)
    if count:
        source.check_count(max(len(channel.acceleration) for channel in channels), count, rows.lines[-1])
    return channels

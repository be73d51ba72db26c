"""ESM and ITACA files, and the older Italian layout: `KEY: value` lines, then one component."""

from isoframe.messages import msg
from isoframe.motions.formats.fields import is_numeric, read_block
from isoframe.motions.formats.source import SampleFile, entry
from isoframe.motions.formats.unit_names import other_quantity
from isoframe.motions.recording import Channel

_STEP = entry(r"SAMPLING_INTERVAL_S|Time Increment")
_COUNT = entry(r"NDATA|Number of Data")
_UNPROCESSED = (
    r"^\W*(?:BASELINE_CORRECTION\W+(?:BASELINE NOT|NO\b)|PROCESSING\W+none|Processing Info\W+(?:none|unc))"
)


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_STEP) and source.find(_COUNT) and source.find(entry("STREAM|Orientation")))


def read(source: SampleFile) -> list[Channel]:
    step, count = source.require(_STEP, msg("the time step")), source.require(_COUNT, msg("the sample count"))
    # The last line of the header has a colon, or in the older layout names the series.
    last = source.find_all(r":|time series")[-1].line
    start = next((index for index in range(count.line, last) if is_numeric(source.lines[index])), last + 1)
    header = range(start)
    kind = source.find(entry("DATA_TYPE"), header) or source.find(r"(\w+) time series in", header)
    if kind and (quantity := other_quantity(kind.text)):
        raise source.not_acceleration(quantity, kind.line)
    unit = source.find(entry("UNITS"), header) or source.find(r"time series in (.*)", header)

    values, line_of = read_block(source, range(start, len(source.lines)), width=14)
    source.check_count(len(values), count, line_of(-1))
    if (peak := source.find(entry("PGA"), header)) and peak.text:
        source.check_peak(values, source.number(peak), peak.line)
    channel = Channel(
        name=source.require(entry("STREAM|Orientation"), msg("the component")).text,
        dt=source.step(source.number(step), step.line),
        acceleration=values * source.unit(unit),
        corrected=not source.find(_UNPROCESSED, header),
        start=source.clock_time(source.find(entry("DATE_TIME_FIRST_SAMPLE_Y"), header)),
    )
    return [channel]

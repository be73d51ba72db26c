"""CISMID and IGP files: numbered sections of `KEY : value`, then titled columns."""

from isoframe.messages import msg
from isoframe.motions.formats.columns import Header, channels_of
from isoframe.motions.formats.rows import first_row, read_rows
from isoframe.motions.formats.source import SampleFile, entry
from isoframe.motions.recording import Channel

_COUNT = entry(r"NUMBER OF SAMPLES|N\S{1,2}MERO DE (?:MUESTRAS|DATOS)")
_RATE = entry(r"SAMPLING (?:FREQ|RATE)|(?:FRECUENCIA DE )?MUESTREO")
_CORRECTED = (
    r"^\W*(?:BASE ?LINE CORRECTED|CORREGIDO POR L\S{1,2}NEA BASE)(?!\W*NO\b)|L\S{1,2}NEA BASE\s*:\s*S"
)


def recognises(source: SampleFile) -> bool:
    return bool(
        source.find(_COUNT) and source.find(r"CISMID|INSTITUTO GEOF|^\W*\d\. (INFORMA|ESTACI|REGISTRO)")
    )


def read(source: SampleFile) -> list[Channel]:
    rows = read_rows(source, first_row(source))
    header = range(rows.lines[0])
    # Copies saved from a spreadsheet often lack one row.
    source.check_count(
        len(rows.lines), source.require(_COUNT, msg("the sample count"), header), rows.lines[-1], slack=1
    )
    unit, rate = source.find(entry("(?:DATA )?UNITS|UNIDADES"), header), source.find(_RATE, header)
    dt = source.step_of_rate(rate) if rate else None
    channels = channels_of(source, rows, Header(unit, dt, corrected=bool(source.find(_CORRECTED, header))))

    peaks = source.find(entry(r"MAXIMUM ACCEL|PGA|ACELERACI\S+ M\S{1,2}XIMA") + r"(?<=\d)", header)
    if peaks and len(values := source.numbers(peaks)) == len(channels):
        for channel, peak in zip(channels, values, strict=True):
            source.check_peak(channel.acceleration / source.unit(unit), peak, peaks.line, resolution=0.01)
    return channels

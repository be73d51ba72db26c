"""Centro Sismológico Nacional, Chile: one uncorrected component under a few `#` lines."""

from isoframe.messages import msg
from isoframe.motions.formats.columns import Header, channels_of
from isoframe.motions.formats.rows import first_row, read_rows
from isoframe.motions.formats.source import SampleFile, entry
from isoframe.motions.recording import Channel

_RATE = entry("Tasa de muestreo")
_COUNT = entry(r"N\S{1,2}mero total de muestras")


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_RATE) and source.find(_COUNT))


def read(source: SampleFile) -> list[Channel]:
    rows = read_rows(source, first_row(source))
    source.check_count(len(rows.lines), source.require(_COUNT, msg("the sample count")), rows.lines[-1])
    header = Header(
        unit=source.find(entry("Unidades")),
        dt=source.step_of_rate(source.require(_RATE, msg("the sampling rate"))),
        name=source.require(r"Componente\s*:\s*(\w+)", msg("the component")).text,
        corrected=False,
        start=source.clock_time(source.find(entry("Tiempo de Origen"))),
    )
    return channels_of(source, rows, header)

"""Mexico's Archivo Estándar de Aceleración 2.0: a long header, then a column for each channel."""

from dataclasses import replace

from isoframe.messages import msg, verbatim
from isoframe.motions.formats.rows import read_rows
from isoframe.motions.formats.source import NO_SAMPLES, HeaderField, SampleFile, entry
from isoframe.motions.recording import Channel

_SPARE_ROWS = 2
"""Files often hold this many more rows than they declare."""
_QUALITY_WARNINGS = r"NO CONFIABLE|POCO CONFIABLE|DUDOS|INCOMPLETO|GLITCH|SATURA"


def recognises(source: SampleFile) -> bool:
    return bool(source.find(r"ARCHIVO\s+EST.NDAR\s+DE\s+ACELERACI"))


def read(source: SampleFile) -> list[Channel]:
    names = _by_channel(source, "ORIENTACION")
    rates, counts = _by_channel(source, r"VEL\. DE MUESTREO"), _by_channel(source, r"NUM\. TOTAL DE MUESTRAS")
    title = source.require(r"^\W*DATOS DE ACELERACI", verbatim("DATOS DE ACELERACION"))
    rulers = source.find_all(r"^-{5,}\+", range(title.line, title.line + 12))
    if len(rulers) < 2:
        raise source.error(NO_SAMPLES, title.line)
    start = rulers[1].line + 1
    layout = source.find(r"FORMATO DATOS.*:.*F(\d+)\.")
    separated = [
        _separated(line, len(names), int(layout.text) if layout else 10) for line in source.lines[start:]
    ]
    rows = read_rows(replace(source, lines=source.lines[:start] + separated), start)
    if not len(names) == len(rates) == len(counts) == len(rows.columns):
        problem = msg(
            "found {count} columns; the header must give each its orientation, rate and count",
            count=len(rows.columns),
        )
        raise source.error(problem, start)

    quality = source.find(r"^\W*CALIDAD DEL ACELEROGRAMA")
    if quality and (remark := source.find(rf"^.*(?:{_QUALITY_WARNINGS}).*", range(quality.line, title.line))):
        source.warn(msg("the agency notes: {text}", text=remark.text), remark.line)
    size = source.unit(source.find(entry("UNIDADES DE LOS DATOS")))
    channels = []
    for name, rate, count, column in zip(names, rates, counts, rows.columns, strict=True):
        slack = _SPARE_ROWS if len(column) > source.number(count) else 0
        source.check_count(len(column), count, rows.lines[len(column) - 1], slack)
        channels.append(Channel(name.text, source.step_of_rate(rate), column * size, corrected=False))
    return channels


def _by_channel(source: SampleFile, key: str) -> list[HeaderField]:
    """Return the `/a/b/c` values of a key, on its line for channels 1 to 6 and its line for 7 to 12."""
    source.require(entry(key), verbatim(key.replace("\\", "")))
    lines = source.find_all(entry(key))
    return [
        HeaderField(line, value.strip()) for line, text in lines for value in text.split("/") if value.strip()
    ]


def _separated(line: str, channels: int, width: int) -> str:
    """Put semicolons between the fields, which may touch, or be blank once a short channel has ended."""
    fields = line.replace(";", " ").split()
    if fields and len(fields) != channels and len(line.rstrip()) % width == 0:
        fields = [line[at * width : (at + 1) * width] for at in range(channels)]
    return ";".join(fields)

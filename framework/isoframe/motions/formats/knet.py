"""K-NET and KiK-net files: 17 header lines, then one component in counts."""

from isoframe.messages import msg
from isoframe.motions.formats.fields import read_block
from isoframe.motions.formats.source import HeaderField, SampleFile
from isoframe.motions.recording import Channel

_SCALE = r"^\s*Scale\s+Factor\s+(.*\(gal\).*)"
_RATE = r"^\s*Sampling\s+Freq\(Hz\)(.*)"
_WIDTH = 9
_KIK_NET_DIRECTIONS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def recognises(source: SampleFile) -> bool:
    return bool(source.find(_SCALE) and source.find(_RATE))


def read(source: SampleFile) -> list[Channel]:
    scale = source.require(_SCALE, msg("the scale factor"))
    fraction = source.numbers(scale)
    if len(fraction) != 2 or min(fraction) <= 0:
        problem = msg("found '{text}'; expected a fraction, such as 7845(gal)/8223790", text=scale.text)
        raise source.error(problem, scale.line)
    dt = source.step_of_rate(source.require(_RATE, msg("the sampling rate")))
    duration = source.require(r"^\s*Duration\s+Time\(s\)(.*)", msg("the duration"))
    memo = source.require(r"^\s*Memo", msg("its last line, Memo"))
    counts, line_of = read_block(source, range(memo.line + 1, len(source.lines)))
    source.check_count(
        len(counts), HeaderField(duration.line, str(source.number(duration) / dt)), line_of(-1)
    )
    # Half of a last count would be a spike, since the counts are far from zero.
    first, last = source.lines[line_of(0)].rstrip(), source.lines[-1].rstrip()
    if last and (len(last) - len(first)) % _WIDTH:
        raise source.error(msg("the file is cut short inside its last number"), line_of(-1))

    # The counts carry the recorder's offset; the header's peak is stated without it.
    gals = (counts - counts.mean()) * fraction[0] / fraction[1]
    if peak := source.find(r"^\s*Max\.\s+Acc\.\s+\(gal\)(.*)"):
        source.check_peak(gals, source.number(peak), peak.line, resolution=0.001)
    direction = source.require(r"^\s*Dir\.(.*)", msg("the direction")).text
    acceleration = gals * source.unit(HeaderField(scale.line, "gal"))
    return [Channel(_KIK_NET_DIRECTIONS.get(direction, direction), dt, acceleration, corrected=False)]

"""A suite of ground motions, read and processed but not yet brought to a target."""

from dataclasses import dataclass, replace
from pathlib import Path

from isoframe.errors import InputError, Place
from isoframe.files.mistakes import Mistakes
from isoframe.files.schema import validate
from isoframe.files.shipped import shipped_folder
from isoframe.files.tree import Entries, locate, read_tree
from isoframe.messages import Message, joined, msg
from isoframe.motions.formats.source import Hints
from isoframe.motions.idealised import harmonic, pulse
from isoframe.motions.p695 import read_p695
from isoframe.motions.pair import Pair
from isoframe.motions.processing import AS_GIVEN, FOR_UNCORRECTED, Processing, process
from isoframe.motions.reading import read_each, read_record
from isoframe.motions.recording import Channel, RecordFile, Recording, pair_of, with_vertical
from isoframe.motions.suite_file import PairEntry, Simulation, SuiteFile

SIMULATED = "simulated"


@dataclass(frozen=True)
class SuiteRecord:
    """One pair of a suite, and where it came from."""

    name: str
    event: str
    motion: Pair | Simulation
    """A simulation becomes a pair once there is a target."""
    scale: float = 1.0
    files: tuple[RecordFile, ...] = ()
    channels: tuple[str, ...] = ()
    processing: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()

    @property
    def simulated(self) -> bool:
        """The label is in the name, so that it survives export and reaches every table."""
        return SIMULATED in self.name.lower()


@dataclass(frozen=True)
class Suite:
    """The records of a suite, and how they are to be scaled."""

    scaling: str
    records: tuple[SuiteRecord, ...]


def shipped_suites() -> dict[str, Path]:
    """Return the files of the suites that come with isoframe, by name."""
    return {path.stem: path for path in sorted(shipped_folder("ground_motions").glob("*.yaml"))}


def read_suite(source: Path | str, named_at: Place | None = None, *, vertical: bool = False) -> Suite:
    """Read a suite file, or the shipped suite of that name, and its records. One error lists all mistakes."""
    tree, mistakes, records = read_tree(_locate_suite(source, named_at), named_at), Mistakes(), []
    with mistakes.collecting():
        suite = validate(SuiteFile, tree)
    mistakes.raise_all(more_may_follow=True)
    _check_entries(suite, tree, mistakes)
    _check_obtained(suite, tree, mistakes)
    for index, entry in enumerate(suite.pairs):
        place = locate(tree, ("pairs", index))
        if vertical and not (entry.file or entry.z):
            problem = msg(
                "analysis.vertical needs a recorded vertical component, and {name} has none", name=entry.name
            )
            mistakes.add(problem, place, cause="vertical", label=entry.name)
        elif not _files_to_obtain(entry):
            with mistakes.collecting():
                records.append(_record(entry, suite.processing, place, vertical))
    mistakes.raise_all()
    return Suite(suite.scaling, tuple(records))


def simulated_record(name: str, simulation: Simulation) -> SuiteRecord:
    """Return a record that is yet to be simulated, with a name that says so."""
    labelled = name if SIMULATED in name.lower() else f"{name} ({SIMULATED})"
    return SuiteRecord(labelled, labelled, simulation)


def processed_pair(
    name: str,
    channels: tuple[Channel, ...],
    *requested: Processing | None,
    vertical: Channel | None = None,
    place: Place | None = None,
) -> tuple[Pair, Processing]:
    """Return the pair and its processing: the defaults for such channels, overridden by each `requested`."""
    corrected = all(channel.corrected for channel in (*channels, vertical) if channel)
    steps = AS_GIVEN if corrected else FOR_UNCORRECTED
    for each in filter(None, requested):
        steps = each.over(steps)
    pair = pair_of(name, channels, place)
    if vertical:
        pair = with_vertical(pair, channels, vertical, place)
    return process(pair, steps, place), steps


def _locate_suite(source: Path | str, named_at: Place | None) -> Path:
    """A shipped suite's name comes before a file's, unless it is given as a path."""
    shipped, path, name = shipped_suites(), Path(source), str(source).lower()
    if name in shipped and (isinstance(source, str) or not path.is_file()):
        return shipped[name]
    if path.suffix or path.is_file():
        return path
    problem = msg(
        "'{source}' is neither a suite file nor a shipped suite ({names})",
        source=source,
        names=", ".join(shipped),
    )
    raise InputError(problem, named_at)


def _check_entries(suite: SuiteFile, tree: Entries, mistakes: Mistakes) -> None:
    names: set[str] = set()
    seeds: set[int] = set()
    for index, entry in enumerate(suite.pairs):
        problems = {}
        if entry.name.casefold() in names:
            problems["name"] = msg("two pairs are called '{name}'", name=entry.name)
        if entry.simulated and entry.simulated.seed in seeds:
            problems["simulated"] = msg("two pairs have the seed {seed}", seed=entry.simulated.seed)
        if "scale" in entry.model_fields_set and suite.scaling != "none":
            problems["scale"] = msg(
                "`scaling: {scaling}` finds the factors; for your own, write `scaling: none`",
                scaling=suite.scaling,
            )
        for key, problem in problems.items():
            mistakes.add(problem, locate(tree, ("pairs", index, key)), cause=problem, label=entry.name)
        names.add(entry.name.casefold())
        seeds.update([entry.simulated.seed] if entry.simulated else [])


def _files_to_obtain(entry: PairEntry) -> list[str]:
    paths = (*entry.file, entry.x, entry.y) if entry.obtain else ()
    return [path.name for path in paths if path and not path.exists()]


def _check_obtained(suite: SuiteFile, tree: Entries, mistakes: Mistakes) -> None:
    """List as one mistake all the records that the user has yet to fetch."""
    missing = [
        f"\n  {entry.name}: {', '.join(absent)}\n    {entry.obtain}"
        for entry in suite.pairs
        if (absent := _files_to_obtain(entry))
    ]
    if missing:
        advice = msg(
            "{count} of the records are missing. Copy this suite file to a folder of your own, "
            "and save them there under these names:",
            count=len(missing),
        )
        mistakes.add(advice + "".join(missing), Place(tree.place.source))


def _record(entry: PairEntry, for_all: Processing | None, place: Place, vertical: bool) -> SuiteRecord:
    if entry.simulated:
        record = simulated_record(entry.name, entry.simulated)
        return replace(record, event=entry.event or record.event, scale=entry.scale)
    if ideal := entry.harmonic or entry.pulse:
        motion = (harmonic if entry.harmonic else pulse)(**ideal.model_dump())
        return SuiteRecord(
            entry.name, entry.event or entry.name, replace(motion, name=entry.name), entry.scale
        )
    recordings = _recordings(entry, place)
    channels = tuple(channel for recording in recordings for channel in recording.horizontals(entry.channels))
    if entry.x and len(channels) > len(recordings):
        raise InputError(msg("`x` and `y` take files of one horizontal channel; for two, use `file`"), place)
    for channel in channels:
        if channel.vertical or not channel.acceleration.any():
            raise InputError(
                msg("the channel {name} is vertical or zero; expected horizontal motion", name=channel.name),
                place,
            )
    if vertical and entry.z:
        recordings.append(read_record([entry.z], _hints(entry), place))
    up = _upwards(recordings[-1], alone=entry.z is not None, place=place) if vertical else None
    pair, steps = processed_pair(entry.name, channels, for_all, entry.processing, vertical=up, place=place)
    return SuiteRecord(
        name=entry.name,
        event=entry.event or entry.name,
        motion=pair,
        scale=entry.scale,
        files=tuple(file for recording in recordings for file in recording.files),
        channels=tuple(channel.name for channel in (*channels, up) if channel),
        processing=tuple(steps.described()),
        warnings=tuple(warning for recording in recordings for warning in recording.warnings),
    )


def _upwards(recording: Recording, alone: bool, place: Place) -> Channel:
    """Return the vertical channel, with its sign reversed if the file has it positive downwards."""
    found = [each for each in recording.channels if each.vertical]
    if alone and not found:
        found = [each for each in recording.channels if each.azimuth is None]
    if len(found) != 1:
        names = joined(", ", (each.name for each in recording.channels))
        problem = msg("analysis.vertical needs one vertical channel; found {names}", names=names)
        raise InputError(problem, place)
    (channel,) = found
    return replace(channel, acceleration=-channel.acceleration) if channel.points_down else channel


def _hints(entry: PairEntry) -> Hints:
    return Hints(entry.units, entry.dt, entry.columns)


def _recordings(entry: PairEntry, place: Place) -> list[Recording]:
    if entry.p695 is not None:
        return read_p695(entry.p695, place)
    if entry.file:
        return [read_record(entry.file, _hints(entry), place)]
    return read_each(lambda path: read_record([path], _hints(entry), place), filter(None, (entry.x, entry.y)))

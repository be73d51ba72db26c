"""The job of a case, made from its parameters, with the key under which its result is cached."""

import copy
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from isoframe.errors import InputError
from isoframe.files.cache import DiskCache, Ingredient, key_of
from isoframe.files.schema import validate
from isoframe.files.text import read_bytes
from isoframe.files.tree import SIZE_LIMIT, Entries, locate
from isoframe.messages import msg
from isoframe.model.building import Building
from isoframe.motions.pair import Pair
from isoframe.motions.suite import Suite, read_suite
from isoframe.readers.modelfile.merging import override
from isoframe.readers.modelfile.model import Model
from isoframe.readers.resolving import building_of
from isoframe.readers.warnings import model_warnings
from isoframe.sizing.catalogue import read_catalogue
from isoframe.studies.axes import CaseParameters, ParameterValue
from isoframe.studies.job import Job, SizingTargets
from isoframe.studies.plan import MODEL, StudyPlan
from isoframe.studies.run_time import RunTime
from isoframe.studies.schema import SizingOptions
from isoframe.studies.sources import overridden

_DESIGN = "design."


@dataclass(frozen=True)
class PlannedJob:
    """A job with its cache key and its estimated time in seconds."""

    job: Job
    key: str
    seconds: float


def case_cache() -> DiskCache:
    return DiskCache("cases", zipfile.ZIP_DEFLATED)


class JobMaker:
    """The maker of the jobs of one study. It reads each file once, so that all cases see the same content."""

    def __init__(self, plan: StudyPlan, threads: int = 1) -> None:
        self.plan, self.threads, self.run_time = plan, threads, RunTime()
        self.common = {
            key: ParameterValue.of(value, locate(plan.tree, ("set", key)))
            for key, value in plan.file.set.items()
        }
        self.suites: dict[tuple[Path | str, bool], tuple[Suite, str] | InputError] = {}
        self.catalogues: dict[Path, bytes] = {}

    def job_for(self, point: CaseParameters) -> PlannedJob:
        file, settings = self.plan.file, {**self.common, **point}
        source = self.plan.sources[settings.pop(MODEL).native if MODEL in point else 0]
        targets = {key: settings.pop(key) for key in list(settings) if key.startswith(_DESIGN)}
        model = source.model(settings)
        if file.records:
            records = ParameterValue.of(self.plan.tree["records"], locate(self.plan.tree, ["records"]))
            model = overridden(model.tree, model.path, {"records": records})
        building = building_of(model)
        suite, suite_key = self._suite(model)
        job = Job(model, suite, file.only, file.engine, self._design(targets), file.ida, self.threads)
        return PlannedJob(job, _key(job, building, suite_key), self.run_time.seconds(job, building))

    def _suite(self, model: Model) -> tuple[Suite | None, str]:
        file, place = self.plan.file, model.place("records")
        required = file.ida or "history" in file.only
        if required and not model.records:
            raise InputError(msg("a time history needs records: a suite file, or `simulated`"), place)
        if not model.records or (file.only and not required):
            return None, ""
        name = model.records, model.file.analysis.vertical
        if name not in self.suites:
            try:
                suite = read_suite(name[0], place, vertical=name[1])
                self.suites[name] = suite, key_of(*_content(suite))
            except InputError as error:
                self.suites[name] = error
        if isinstance(known := self.suites[name], InputError):
            raise known.with_traceback(None)
        return known

    def _design(self, varied: CaseParameters) -> SizingTargets | None:
        if not (self.plan.file.design or varied):
            return None
        given = self.plan.tree.get("design")
        tree = copy.deepcopy(given) if isinstance(given, Entries) else Entries(self.plan.tree.place)
        for key, value in varied.items():
            override(tree, key.removeprefix(_DESIGN), copy.deepcopy(value.tree), value.place)
        targets = validate(SizingOptions, tree)
        if (path := targets.catalogue) and path not in self.catalogues:
            content = read_bytes(path, SIZE_LIMIT, locate(tree, ["catalogue"]))
            read_catalogue(path)  # its errors are raised here, where its name and lines mean something
            self.catalogues[path] = content
        return SizingTargets(targets.period, targets.damping, self.catalogues[path] if path else None)


def _key(job: Job, building: Building, suite_key: str) -> str:
    """Return the cache key, in which the suite's content stands for its path.

    Sizing depends on whether there are records, even if none is run. Warnings name their file and line,
    which a cached note must not get wrong.
    """
    model = job.model
    content = model.file.model_dump_json(exclude={"records"}, serialize_as_any=True)
    design = job.design and (job.design, bool(model.records))
    options = model.name, sorted(job.only), job.engine, design, job.ida, model_warnings(model, building)
    return key_of("case", content, suite_key, repr(options))


def _content(suite: Suite) -> Iterator[Ingredient]:
    yield suite.scaling
    for record in suite.records:
        motion = record.motion
        yield repr([value for name, value in vars(record).items() if name != "motion"])
        if isinstance(motion, Pair):
            yield from (motion.dt, motion.x, motion.y, "" if motion.z is None else motion.z)
        else:
            yield repr(motion)

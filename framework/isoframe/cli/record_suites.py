"""`record scale`, `record match` and `record simulate`."""

import json
from dataclasses import replace
from pathlib import Path

from isoframe.analysis.history.record_target import record_target, spectrum_warnings
from isoframe.cli.options import checked_options, cores, echo
from isoframe.cli.record_files import check_replaceable, write_beside_others
from isoframe.cli.terminal import show_numbers, show_warnings
from isoframe.errors import InputError, Place
from isoframe.messages import Message, joined, msg
from isoframe.motions.export import compliance_table, suite_files
from isoframe.motions.pair import record_label
from isoframe.motions.preparation import prepare
from isoframe.motions.suite import Suite, read_suite, simulated_record
from isoframe.motions.suite_file import Simulation
from isoframe.readers.modelfile.loading import load
from isoframe.readers.modelfile.model import Model
from isoframe.units import G

_ALWAYS_WRITTEN = ("suite.yaml", "compliance.csv", "provenance.json", "compliance.png", "motions.png")


def show_fitted(path: Path, records: str | None, scaling: str, jobs: int | None, out: Path | None) -> None:
    """The command's `scaling` replaces that of the suite file, and with it any factors written there."""
    model = load(path)
    source = records or model.records
    if not source:
        raise InputError(msg("the model names no records; give a suite with --records"), Place(path))
    place = Place("--records") if records else model.place("records")
    suite = read_suite(source, place, vertical=model.file.analysis.vertical)
    unscaled = tuple(replace(record, scale=1.0) for record in suite.records)
    inputs = [path, Path(source), *(file.path for record in unscaled for file in record.files)]
    _show(Suite(scaling, unscaled), model, jobs, out, inputs)


def show_simulated(path: Path, seeds: range, duration: float, jobs: int | None, out: Path | None) -> None:
    simulations = [checked_options(Simulation, seed=seed, duration=duration) for seed in seeds]
    records = tuple(
        simulated_record(f"simulated {simulation.seed}", simulation) for simulation in simulations
    )
    _show(Suite("matched", records), load(path), jobs, out, [path])


def _show(given: Suite, model: Model, jobs: int | None, out: Path | None, inputs: list[Path]) -> None:
    check_replaceable(out, _ALWAYS_WRITTEN, inputs)
    show_warnings(spectrum_warnings(model))
    target = record_target(model, matched=given.scaling == "matched")
    suite = prepare(given, target, cores(jobs))
    rows = (
        (
            record_label(pair["name"]),
            pair["scale_factor"],
            pair["pga_m_s2"] / G,
            f"{pair['dt_s']:g}",
            pair["npts"],
        )
        for pair in suite.provenance
    )
    title = msg("Scaling: amplitude" if suite.scaling == "amplitude" else "Scaling: matched")
    show_numbers(title, (msg("Pair"), msg("Factor"), "PGA (g)", "dt (s)", msg("Samples")), rows)
    _print_rule(msg("Mean SRSS over target"), target.scaling_range, suite.compliance, target.required_mean)
    if suite.component_compliance is not None:
        warning = msg("Each component over target")
        _print_rule(warning, target.matching_range, suite.component_compliance, target.required_component)
    show_warnings(suite.warnings)
    if out:
        from isoframe.report.plots.records import compliance_figure, motions_figure
        from isoframe.report.plots.style import png

        files: dict[str, str | bytes] = {
            **suite_files(suite),
            "compliance.csv": compliance_table(suite, target),
            "provenance.json": json.dumps({"pairs": suite.provenance, "warnings": suite.warnings}, indent=2),
            "compliance.png": png(compliance_figure(suite, target)),
            "motions.png": png(motions_figure(suite.pairs)),
        }
        write_beside_others(out, files, inputs)


def _print_rule(ratio: Message, periods: tuple[float, float], minimum: float, limit: float | None) -> None:
    line = msg(
        "{ratio}, from {start:.2f} to {end:.2f} s: minimum {minimum:.3f}",
        ratio=ratio,
        start=periods[0],
        end=periods[1],
        minimum=minimum,
    )
    if limit is not None:
        verdict = msg(
            "required {limit:g}: pass" if minimum >= limit else "required {limit:g}: FAIL", limit=limit
        )
        line = joined(", ", (line, verdict))
    echo(line)

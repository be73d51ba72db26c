"""The tables of the members' design, with units in their column names."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from isoframe.codes.e060.combinations import Combined
from isoframe.codes.e060.pier_section import Curtains
from isoframe.codes.e060.shear import Hoops
from isoframe.codes.e060.verdict import Verdict
from isoframe.concrete.diagrams import interaction_table
from isoframe.concrete.frames import DesignedColumn, Joint
from isoframe.concrete.piers import DesignedPier
from isoframe.concrete.schedule import Schedule
from isoframe.concrete.spans import DesignedBeam
from isoframe.model.mesh import Member

Row = dict[str, Any]
_ZONES = ("i", "middle", "j")


def design_tables(schedule: Schedule) -> dict[str, pd.DataFrame]:
    judged = pd.DataFrame(
        [_named(member, name) | _judged(each) for member, name, each in schedule.verdicts()]
    )
    tables = {
        "section_design": _worst_of_each_section(judged),
        "failing_members": judged[judged["status"] == "fail"].reset_index(drop=True),
        "skipped_members": pd.DataFrame(
            [_named(each, each.name) | {"reason": why} for each, why in schedule.skipped]
        ),
        "beam_design": pd.DataFrame(map(_beam, schedule.spans)),
        "column_design": pd.DataFrame(map(_column, schedule.uprights)),
        "joint_design": pd.DataFrame(map(_joint, schedule.joints)),
        "wall_design": pd.DataFrame([row for each in schedule.piers for row in _walls(each)]),
        "interaction": interaction_table(schedule),
    }
    return {name: table for name, table in tables.items() if len(table)}


def _worst_of_each_section(judged: pd.DataFrame) -> pd.DataFrame:
    keys, marked = ["kind", "section"], judged.assign(failed=judged["status"] == "fail")
    counts = marked.groupby(keys).agg(designed=("failed", "size"), failing=("failed", "sum"))
    worst = marked.sort_values(["failed", "utilisation"], kind="stable").groupby(keys).last()
    return counts.join(worst.drop(columns=["failed", "status"])).reset_index()


def _named(member: Member, name: str) -> Row:
    return {"level": member.level, "member": name, "kind": member.kind, "section": member.profile.name}


def _judged(verdict: Verdict) -> Row:
    return {
        "status": "fail" if verdict.reasons else "pass",
        "utilisation": verdict.utilisation.value,
        "governed_by": verdict.check,
        "combination": verdict.utilisation.combination,
        "reason": "; ".join(verdict.reasons),
    }


def _ratios(verdict: Verdict, *checks: str) -> Row:
    return {f"{check}_utilisation": verdict.ratios[check].value for check in checks}


def _hoops(hoops: Hoops, confined: float) -> Row:
    return {
        "hoops": f"Ø{hoops.bar.name}",
        "legs_along_depth": hoops.legs[0],
        "legs_along_width": hoops.legs[1],
        "confined_length_m": confined,
        "end_spacing_m": hoops.spacings[0],
        "middle_spacing_m": hoops.spacings[1],
    }


def _envelope(loads: Combined) -> Row:
    values = loads.values.reshape(-1, 3)
    moment_x, moment_y = np.abs(values[:, 1:]).max(axis=0)
    forces = {"greatest_compression_kN": values[:, 0].max(), "least_compression_kN": values[:, 0].min()}
    return forces | {"moment_x_kNm": moment_x, "moment_y_kNm": moment_y}


def _beam(span: DesignedBeam) -> Row:
    design, beam = span.design, span.design.beam
    row = _named(span.member, span.name) | _judged(design.verdict)
    for face, counts in zip(("top", "bottom"), design.counts, strict=True):
        row |= {f"{face}_bars_{zone}": design.bar.times(n) for zone, n in zip(_ZONES, counts, strict=True)}
    row |= {"layers": design.layers} | _hoops(design.hoops, min(2 * beam.h, beam.span / 2))
    row |= {"side_bars": _curtains(design.side_bars) if design.side_bars else ""}
    for sense, demands in zip(("hogging", "sagging"), beam.envelope, strict=True):
        row |= {f"{sense}_{zone}_kNm": each.value for zone, each in zip(_ZONES, demands, strict=True)}
    row |= {"design_shear_kN": design.shear.value, "shear_strength_kN": design.shear_strength}
    return row | _ratios(design.verdict, "flexure", "shear") | {"reinforcement_kg": design.mass}


def _column(upright: DesignedColumn) -> Row:
    design, cage = upright.design, upright.design.cage
    along_depth, along_width = (0, 0) if cage.shape.is_round else cage.sides
    return {
        **_named(upright.member, upright.member.name),
        **_judged(design.verdict),
        "bars": cage.bar.times(cage.count),
        "bars_along_depth": along_depth,
        "bars_along_width": along_width,
        "steel_ratio": cage.ratio,
        **_hoops(design.hoops, design.confined_length),
        **_envelope(design.column.loads),
        "design_shear_kN": design.shear.value,
        "shear_strength_kN": design.shear_strength,
        **_ratios(design.verdict, "interaction", "shear"),
        "reinforcement_kg": design.mass,
    }


def _joint(joint: Joint) -> Row:
    rule = (
        "weak_column" if joint.is_weak else "strong_column" if joint.needs_strong_column else "not_applicable"
    )
    return {
        "level": joint.under.level,
        "member": joint.under.name,
        "direction": "xy"[joint.axis],
        "status": "fail" if joint.shear > joint.shear_strength else "pass",
        "design_shear_kN": joint.shear,
        "shear_strength_kN": joint.shear_strength,
        "column_moments_kNm": joint.column_moment,
        "beam_moments_kNm": joint.beam_moment,
        "strong_column_ratio": joint.column_moment / joint.beam_moment,
        "strong_column": rule,
    }


def _curtains(curtains: Curtains) -> str:
    return f"{curtains.bar.times(curtains.count)} @ {curtains.spacing:g}"


def _walls(pier: DesignedPier) -> Iterator[Row]:
    """A row for each straight wall. The verdict, the axial force and the moments are the whole pier's."""
    design, ends = pier.design, pier.design.pier.ends
    for member, each in zip(pier.walls, design.legs, strict=True):
        yield {
            **_named(member, member.name),
            "pier": pier.pier.name,
            **_judged(design.verdict),
            "end_bars": ends.bar.times(2 * ends.pairs_in(each.leg)),
            "end_length_m": ends.length_in(each.leg),
            "vertical_bars": _curtains(each.vertical),
            "horizontal_bars": _curtains(each.horizontal),
            "neutral_axis_m": each.neutral_axis,
            "confined_length_m": each.confined_length,
            "hoops": f"Ø{each.hoops.bar.name}",
            "end_spacing_m": each.hoops.spacings[0],
            **_envelope(design.wall.loads),
            "shear_amplification": each.amplification,
            "design_shear_kN": each.shear.value,
            "shear_strength_kN": each.shear_strength,
            "sliding_strength_kN": each.sliding_strength,
            **_ratios(design.verdict, "interaction", "shear"),
        }

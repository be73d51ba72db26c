"""The check that each part of a building has a support."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from isoframe.errors import Place
from isoframe.files.mistakes import Mistakes
from isoframe.messages import Message, msg
from isoframe.model.building import Building, Level
from isoframe.model.plan import Point, Segment


class _Problem(NamedTuple):
    message: Message
    place: Place
    name: str = ""
    """The name of the part that has the problem."""
    level: int = 0
    points: Collection[Point] = ()
    """The points of that level at which a support is lacking."""


def require_supports(building: Building) -> None:
    """Raise one `InputError` that lists the parts with no support.

    A lacking support is reported by its first sign only, and a repeated storey once.
    """
    mistakes = Mistakes()
    reported: dict[tuple[int, Point], object] = {}
    for problem in _problems(building):
        cause, points = (
            (problem.message.template, problem.place),
            [(problem.level, p) for p in problem.points],
        )
        if all(reported.get(each, cause) == cause for each in points):
            reported |= dict.fromkeys(points, cause)
            mistakes.add(problem.message, problem.place, cause, problem.name)
    mistakes.raise_all(more_may_follow=True)


def _problems(building: Building) -> Iterator[_Problem]:
    for level in (level for level in building.all_levels if not level.is_ground):
        if level.number != 0:
            yield from _vertical_member_problems(building, level)
            yield from _braced_bay_problems(building, level)
        yield from _floor_problems(building, level)
    yield from _isolator_problems(building)


def _has_shell_slab(building: Building, level: Level) -> bool:
    return level.number == 0 and building.shell_divisions > 0


def _held_from_below(building: Building, level: Level) -> set[Point]:
    """Return the points of a level that stand on a column, a wall or a bearing, or on a wall that does."""
    if level.number != 0:
        return set(level.supported_points)
    held = {isolator.point for isolator in building.isolators if isolator.point}
    for isolator in (isolator for isolator in building.isolators if not isolator.point):
        if on := level.plan.segment_at(isolator.position):
            held |= set(on[0]) if on[0] in building.levels[1].walls else set()
    return _connected(held, list(building.levels[1].walls))


def _connected(points: set[Point], segments: list[Segment]) -> set[Point]:
    """Return the points, with every other that the segments join to them."""
    neighbours = defaultdict(list)
    for start, end in segments:
        neighbours[start].append(end)
        neighbours[end].append(start)
    newest = points
    while newest := {other for point in newest for other in neighbours[point]} - points:
        points = points | newest
    return points


def _every_point(building: Building) -> set[Point]:
    return {point for level in building.all_levels for point in level.plan.points}


def _vertical_member_problems(building: Building, level: Level) -> Iterator[_Problem]:
    below = building.level(level.number - 1)
    if not level.supported_points:
        message = msg("storey {storey} has no columns, so the building is a mechanism", storey=level.number)
        yield _Problem(message, level.place("columns"), "", level.number, _every_point(building))
    if below.is_ground:
        return
    held = _held_from_below(building, below)
    if _has_shell_slab(building, below):
        held |= {corner for panel in below.slab_panels for corner in panel.corners}
    for point in sorted(level.supported_points - _connected(held, list(level.walls))):
        on_beams = any(point in segment for segment in below.beams)
        if on_beams and building.modelling.transfer_beams:
            continue
        advice = msg("add a column below" if below.number else "add a bearing below")
        if on_beams:
            advice = msg("{advice}, or set modelling.transfer_beams to true if beams carry it", advice=advice)
        message = msg(
            "column {name} of storey {storey} has nothing under it; {advice}"
            if point in level.columns
            else "the wall at {name} of storey {storey} has nothing under it; {advice}",
            name=point.name,
            storey=level.number,
            advice=advice,
        )
        place = level.place("columns" if point in level.columns else "walls")
        yield _Problem(message, place, point.name, below.number, [point])


def _braced_bay_problems(building: Building, level: Level) -> Iterator[_Problem]:
    below = building.level(level.number - 1)
    for key, bays in (("braces", level.braces), ("dampers", level.dampers)):
        for segment, (_, pattern) in bays.items():
            bay = {"bay": segment.name, "storey": level.number}
            free_ends = set(segment) - level.supported_points
            if segment in level.walls:
                message = msg("bay {bay} of storey {storey} is filled by a wall", **bay)
            elif free_ends:
                message = msg("bay {bay} of storey {storey} needs a column or a wall at each side", **bay)
            elif pattern == "chevron" and segment not in level.beams:
                message = msg(
                    "bay {bay} of storey {storey} needs a beam above, for the chevron to meet", **bay
                )
            elif pattern == "v" and not (below.is_ground or segment in below.beams or segment in below.walls):
                message = msg("bay {bay} of storey {storey} needs a beam below, for the v to meet", **bay)
            else:
                continue
            yield _Problem(message, level.place(key), segment.name, level.number, free_ends)


def _floor_problems(building: Building, level: Level) -> Iterator[_Problem]:
    above, number = building.above(level), level.number
    if level.given.mass and (level.line_loads or level.point_loads):
        yield _Problem(
            msg("this level's whole mass is given, so it takes no line or point loads"), level.place()
        )
    held = _held_from_below(building, level)
    slab = [edge for panel in level.slab_panels for edge in panel.edges]
    if _has_shell_slab(building, level):
        if not level.slab_panels or not all(each.floor.slab for each in level.slab_panels.values()):
            message = msg("a shell slab needs a floor with a `slab`")
            yield _Problem(message, level.place("slab"), "", number, _every_point(building))
            return
        held |= {end for edge in slab for end in edge}
    for isolator in building.isolators if number == 0 else ():
        if not isolator.point and (on := level.plan.segment_at(isolator.position)):
            held |= set(on[0])
    ties = [*level.beams, *level.walls, *(above.walls if above else ())]
    held = _connected(held, ties)
    joints = sorted(building.joints(level))
    if untied := set(joints) - _connected(set(joints[:1]), [*ties, *slab]):
        message = msg(
            "nothing ties {name} to {other} at level {level}, "
            "and a level is one rigid diaphragm; model separate towers in separate files",
            name=min(untied).name,
            other=joints[0].name,
            level=number,
        )
        yield _Problem(message, level.place(), "", number, untied - held)
    for segment in (segment for segment in level.beams if segment.start not in held):
        message = msg(
            "beam {name} of level {level} has no support: a mechanism", name=segment.name, level=number
        )
        yield _Problem(message, level.place("beams"), segment.name, number, segment)
    loaded = [corner for panel in level.slab_panels for corner in panel.corners]
    loaded += [end for segment, _ in level.line_loads for end in segment]
    for index, load in enumerate(level.point_loads):
        on, panel = level.plan.segment_at(load.at), level.plan.panel_at(load.at)
        if panel is None:
            yield _Problem(
                msg("this position lies outside the level's plan"), level.place("point_loads", index, "at")
            )
        else:
            loaded += on[0] if on else panel.corners
    for point in dict.fromkeys(point for point in loaded if point not in held):
        message = msg(
            "nothing carries the floor of level {level} at {name}; "
            "give that point a column or a beam, or leave the panel out",
            level=number,
            name=point.name,
        )
        yield _Problem(message, level.place("beams"), point.name, number, [point])


def _isolator_problems(building: Building) -> Iterator[_Problem]:
    base = building.levels[0]
    under = building.basement[-1] if building.basement else None
    joints = building.joints(base)
    for isolator in building.isolators:
        name, point = isolator.name, isolator.point
        on, panel = base.plan.segment_at(isolator.position), base.plan.panel_at(isolator.position)
        in_slab = building.shell_divisions and panel in base.slab_panels
        carries = (
            point in joints if point else on and (on[0] in base.beams or on[0] in building.levels[1].walls)
        )
        if not (carries or in_slab):
            message = msg(
                "bearing {name} carries nothing; it needs a beam, a wall or a shell slab over it", name=name
            )
            yield _Problem(message, isolator.place(), name, 0, [point] if point else ())
        elif under and not under.is_ground and under.supported_points:
            on = under.plan.segment_at(isolator.position)
            stands = point in under.supported_points or (on and on[0] in under.walls)
            on_beam = on and (point in building.joints(under) or on[0] in under.beams)
            if not (stands or (on_beam and building.modelling.transfer_beams)):
                message = msg(
                    "bearing {name} has nothing under it; add a column or a wall to the basement", name=name
                )
                yield _Problem(message, isolator.place(), name, under.number, [point] if point else ())

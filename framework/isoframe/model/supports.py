"""Whether each part of a building has something to stand on."""

from collections import defaultdict

from isoframe.errors import InputError
from isoframe.model.building import Building, Level
from isoframe.model.plan import Point, Segment


def require_supports(building: Building) -> None:
    for level in building.all_levels:
        if level.is_ground:
            continue
        if level.number != 0:
            _require_continuous(building, level)
            _require_braced_bays(building, level)
        _require_carried_floor(building, level)
    _require_isolators(building)


def _has_shell_slab(building: Building, level: Level) -> bool:
    return level.number == 0 and building.shell_divisions > 0


def _held_from_below(building: Building, level: Level) -> set[Point]:
    """The points of a level that stand on a column, a wall or a bearing, or on a wall that does."""
    if level.number != 0:
        return set(level.supported_points)
    held = {isolator.point for isolator in building.isolators if isolator.point}
    for isolator in (isolator for isolator in building.isolators if not isolator.point):
        if on := level.plan.segment_at(isolator.position):
            held |= set(on[0]) if on[0] in building.levels[1].walls else set()
    return _spread(held, list(building.levels[1].walls))


def _spread(held: set[Point], segments: list[Segment]) -> set[Point]:
    """With every point that the `segments` join to them."""
    neighbours = defaultdict(list)
    for start, end in segments:
        neighbours[start].append(end)
        neighbours[end].append(start)
    newest = held
    while newest := {other for point in newest for other in neighbours[point]} - held:
        held = held | newest
    return held


def _require_continuous(building: Building, level: Level) -> None:
    below = building.level(level.number - 1)
    if not level.supported_points:
        message = f"storey {level.number} has no columns, so the building is a mechanism"
        raise InputError(message, level.place("columns"))
    if below.is_ground:
        return
    held = _held_from_below(building, below)
    if _has_shell_slab(building, below):
        held |= {corner for panel in below.slab_panels for corner in panel.corners}
    for point in sorted(level.supported_points - _spread(held, list(level.walls))):
        on_beams = any(point in segment for segment in below.beams)
        if not (on_beams and building.modelling.transfer_beams):
            what, key = ("column", "columns") if point in level.columns else ("the wall at", "walls")
            hint = ", or set modelling.transfer_beams to true if beams carry it" if on_beams else ""
            raise InputError(
                f"{what} {point.name} of storey {level.number} has nothing under it; "
                f"add a {'column' if below.number else 'bearing'} below{hint}",
                level.place(key),
            )


def _require_braced_bays(building: Building, level: Level) -> None:
    below = building.level(level.number - 1)
    for key, bays in (("braces", level.braces), ("dampers", level.dampers)):
        for segment, (_, pattern) in bays.items():
            problem = None
            if segment in level.walls:
                problem = "is filled by a wall"
            elif not all(end in level.supported_points for end in segment):
                problem = "needs a column or a wall at each side"
            elif pattern == "chevron" and segment not in level.beams:
                problem = "needs a beam above, for the chevron to meet"
            elif pattern == "v" and not (below.is_ground or segment in below.beams or segment in below.walls):
                problem = "needs a beam below, for the v to meet"
            if problem:
                message = f"bay {segment.name} of storey {level.number} {problem}"
                raise InputError(message, level.place(key))


def _require_carried_floor(building: Building, level: Level) -> None:
    above = building.above(level)
    place = level.place("beams")
    if level.given.mass and (level.line_loads or level.point_loads):
        raise InputError(
            "this level's whole mass is given, so it takes no line or point loads", level.place()
        )
    held = _held_from_below(building, level)
    slab = [edge for panel in level.slab_panels for edge in panel.edges]
    if _has_shell_slab(building, level):
        if not level.slab_panels or not all(
            slab_panel.floor.slab for slab_panel in level.slab_panels.values()
        ):
            raise InputError("a shell slab needs a floor with a `slab`", level.place("slab"))
        held |= {end for edge in slab for end in edge}
    for isolator in building.isolators if level.number == 0 else ():
        held |= (
            set(on[0]) if not isolator.point and (on := level.plan.segment_at(isolator.position)) else set()
        )
    ties = [*level.beams, *level.walls, *(above.walls if above else ())]
    held = _spread(held, ties)
    parts = sorted(building.joints(level))
    for point in sorted(set(parts) - _spread(set(parts[:1]), [*ties, *slab])):
        raise InputError(
            f"nothing ties {point.name} to {parts[0].name} at level {level.number}, "
            "and a level is one rigid diaphragm; model separate towers in separate files",
            level.place(),
        )
    for segment in (segment for segment in level.beams if segment[0] not in held):
        raise InputError(f"beam {segment.name} of level {level.number} has no support: a mechanism", place)
    loaded = [corner for panel in level.slab_panels for corner in panel.corners]
    loaded += [end for segment, _ in level.line_loads for end in segment]
    for index, load in enumerate(level.point_loads):
        on, panel = level.plan.segment_at(load.at), level.plan.panel_at(load.at)
        if panel is None:
            at = level.place("point_loads", index, "at")
            raise InputError("this position lies outside the level's plan", at)
        loaded += on[0] if on else panel.corners
    for point in (point for point in loaded if point not in held):
        raise InputError(
            f"nothing carries the floor of level {level.number} at {point.name}; "
            "give that point a column or a beam, or leave the panel out",
            place,
        )


def _require_isolators(building: Building) -> None:
    base = building.levels[0]
    under = building.basement[-1] if building.basement else None
    for isolator in building.isolators:
        on, panel = base.plan.segment_at(isolator.position), base.plan.panel_at(isolator.position)
        in_slab = building.shell_divisions and panel in base.slab_panels
        if isolator.point:
            carries = isolator.point in building.joints(base)
        else:
            carries = bool(on and (on[0] in base.beams or on[0] in building.levels[1].walls))
        if not (carries or in_slab):
            message = (
                f"bearing {isolator.name} carries nothing; it needs a beam, a wall or a shell slab over it"
            )
            raise InputError(message, isolator.place())
        if under and not under.is_ground:
            on = under.plan.segment_at(isolator.position)
            stands = isolator.point in under.supported_points or (on and on[0] in under.walls)
            on_beam = on and (isolator.point in building.joints(under) or on[0] in under.beams)
            if not (stands or (on_beam and building.modelling.transfer_beams)):
                message = (
                    f"bearing {isolator.name} has nothing under it; add a column or a wall to the basement"
                )
                raise InputError(message, isolator.place())

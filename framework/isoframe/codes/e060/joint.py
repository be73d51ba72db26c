"""Where beams meet a column, in the plane of one frame (8.10, 21.6.2, 21.7.4)."""

from collections.abc import Sequence
from dataclasses import dataclass

from isoframe.codes.e060.beam import BOTTOM, TOP, BeamDesign
from isoframe.codes.e060.materials import PHI_SHEAR, PROBABLE, Steel, root

STRONG_COLUMN = 1.2
"""ΣMnc over ΣMnb."""
CONFINING_SHARE = 0.75


@dataclass(frozen=True)
class Flange:
    """The slab on one side of a beam."""

    thickness: float
    reach: float
    """From the beam's face to the slab's edge, or half of the clear distance to the next web."""


@dataclass(frozen=True)
class BeamEnd:
    design: BeamDesign
    end: int
    flanges: Sequence[Flange] = ()

    def face(self, sway: int) -> tuple[int, int]:
        """Its bars in tension. Beams on opposite sides of a joint bend in opposite senses."""
        return (TOP, BOTTOM)[(self.end + sway) % 2], 2 * self.end

    def overhang(self, flange: Flange) -> float:
        """The flange's effective width beyond the web (8.10.2, 8.10.3)."""
        beam = self.design.beam
        if len(self.flanges) == 1:
            return min(beam.span / 12, 6 * flange.thickness, flange.reach)
        return min(max(beam.span / 4 - beam.b, 0.0) / 2, 8 * flange.thickness, flange.reach)

    def strength_with_slab(self, sway: int, steel: Steel) -> float:
        """Mn, with the bars of the effective flanges, at their mid-depth, when they are in tension."""
        design, beam, face = self.design, self.design.beam, self.face(sway)
        if face[0] == BOTTOM or not self.flanges:
            return float(design.strengths[face])
        d = float(design.depths[face])
        layers = [(design.counts[face] * design.bar.area, d)]
        for flange in self.flanges:
            thickness = min(flange.thickness, beam.h)
            area = steel.slab_steel_ratio * self.overhang(flange) * thickness
            layers.append((area, beam.h - thickness / 2))
        # The limit keeps more steel from ever giving less strength.
        block = min(sum(area for area, _ in layers) * steel.fy / (0.85 * beam.fc * beam.b), d / 2)
        return float(steel.fy * sum(area * (depth - block / 2) for area, depth in layers))


def beam_moment(beams: Sequence[BeamEnd], sway: int) -> float:
    """ΣMn of the beams' own bars, which sets the capacity shears."""
    return float(sum(each.design.strengths[each.face(sway)] for each in beams))


def moment_with_slab(beams: Sequence[BeamEnd], steel: Steel) -> float:
    """ΣMnb of the strong-column rule, for the worse sway (21.6.2.2)."""
    return max(sum(each.strength_with_slab(sway, steel) for each in beams) for sway in (0, 1))


def joint_shear(beams: Sequence[BeamEnd], fy: float, between_inflections: float | None) -> float:
    """Vu = 1.25·fy·(As1 + As2) − Vcol, for the worse sway. A roof joint has no column shear to relieve it."""

    def shear(sway: int) -> float:
        steel = sum(each.design.counts[each.face(sway)] * each.design.bar.area for each in beams)
        relief = beam_moment(beams, sway) / between_inflections if between_inflections else 0.0
        return float(PROBABLE * (fy * steel - relief))

    return max(shear(0), shear(1))


def joint_strength(
    depth: float, width: float, fc: float, along: Sequence[float], across: Sequence[float]
) -> float:
    """φVn. `along` holds the widths of the beams in the frame's plane, and `across` those of the others."""
    ahead = sum(each >= CONFINING_SHARE * width - 1e-9 for each in along)
    aside = sum(each >= CONFINING_SHARE * depth - 1e-9 for each in across)
    gamma = 1.7 if ahead + aside == 4 else 1.2 if 2 in (ahead, aside) else 1.0
    return PHI_SHEAR * gamma * root(fc) * depth * min(width, sum(along) / len(along) + depth)

"""The buildings of corner_beams.yaml: those of the Lima thesis, with shallower beams at their corners."""

from pathlib import Path

import isoframe

DEPTH_SHARE = 2 / 3  # as in zones_rule.py; the thesis gives no depth


def build(storeys, where="corners", **overrides):
    path, sections, beams = Path(__file__).with_name(f"ed{storeys}.yaml"), {}, {}
    file = isoframe.load(path).file
    for index, storey in enumerate(file.storeys):
        full, name = file.sections[storey.beams], f"{storey.beams} at a corner"
        sections[name] = {
            "shape": "rectangle",
            "b": full.b,
            "h": DEPTH_SHARE * full.h,
            "material": "concrete",
        }
        beams[f"storeys.{index}.beams"] = {"all": storey.beams, where: name}
    return isoframe.load(path, sections=sections, **beams, **overrides)

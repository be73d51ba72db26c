"""Small buildings and motions that the tests share."""

import copy
import functools
import json
import tempfile
from pathlib import Path

import numpy as np
import yaml
from scipy.signal import butter, sosfilt

import isoframe
from isoframe.analysis.preparation import prepare_model
from shared_data import ROOT

LIMA = ROOT / "models" / "lima"

BEARING = {"kind": "lead_rubber", "k1": 6000, "k2": 600, "qd": 45, "kv": 1.2e6, "bounds": "class_I"}
SMALL = {
    "format": 1,
    "name": "Small",
    "units": {"force": "kN", "length": "m"},
    "site": {"code": "E.030-2018", "zone": 4, "soil": "S1", "category": "C"},
    "system": "concrete_frame",
    "grid": {"x": [6, 5], "y": [7]},
    "materials": {"concrete": {"kind": "concrete", "fc": "280 kgf/cm2"}},
    "sections": {
        "C": {"shape": "rectangle", "b": 0.6, "h": 0.7, "material": "concrete"},
        "V": {"shape": "rectangle", "b": 0.4, "h": 0.7, "material": "concrete"},
    },
    "floors": {"office": {"slab": {"thickness": 0.2, "material": "concrete"}, "dead": 8, "live": 2.5}},
    "base": {"beams": "V", "floor": "office", "drop": 0.8},
    "storeys": [{"repeat": 2, "height": 3.5, "columns": "C", "beams": "V", "floor": "office"}],
    "isolation": {"devices": {"LRB": BEARING}, "layout": "LRB"},
}
FLAT_SITE = {"code": "none", "spectrum": [[0, 0.4], [20, 0.4]]}


def small(**changes):
    """SMALL, with whole top-level keys replaced, and None removing one."""
    return {key: value for key, value in (copy.deepcopy(SMALL) | changes).items() if value is not None}


def write_model(folder, content=None, name="model.yaml"):
    path = Path(folder) / name
    path.write_text(yaml.safe_dump(content or SMALL, sort_keys=False), encoding="utf-8")
    return path


def model_of(content=None, **overrides):
    with tempfile.TemporaryDirectory() as folder:
        return isoframe.load(write_model(folder, content), **overrides)


def subject_for(content=None, **overrides):
    return _subject(json.dumps([content, overrides]))


@functools.cache
def _subject(key):
    content, overrides = json.loads(key)
    return prepare_model(model_of(content, **overrides), jobs=2)


def shaking(seed=1, duration=8.0, dt=0.01, peak=4.0):
    """[instant, direction] in m/s²: noise between 0.2 and 8 Hz, with a long pulse that moves the bearings."""
    times = np.arange(0, duration + dt / 2, dt)
    band = butter(4, (0.2, 8), "bandpass", fs=1 / dt, output="sos")
    noise = sosfilt(band, np.random.default_rng(seed).normal(size=(len(times), 2)), axis=0)
    pulse = np.column_stack([np.sin(2.6 * times), np.cos(2.1 * times)])
    motion = (noise / np.abs(noise).max() + 0.25 * pulse) * np.sin(np.pi * times / duration)[:, None] ** 2
    return peak * motion / np.abs(motion).max()


def refined(motion, factor):
    """The same piecewise-linear motion, at a step that is `factor` times shorter."""
    instants = np.arange(factor * (len(motion) - 1) + 1)
    return np.column_stack([np.interp(instants, instants[::factor], values) for values in motion.T])


def write_suite(folder, motions, dt=0.01, scaling="none"):
    """A suite of the named motions, each as two plain files."""
    pairs = []
    for index, (name, motion) in enumerate(motions.items()):
        for axis, values in zip("xy", motion.T, strict=True):
            np.savetxt(
                Path(folder) / f"{index}{axis}.txt", np.column_stack([dt * np.arange(len(values)), values])
            )
        pairs.append({"name": name, "x": f"{index}x.txt", "y": f"{index}y.txt", "units": "m/s2"})
    return write_model(folder, {"format": 1, "scaling": scaling, "pairs": pairs}, "suite.yaml")

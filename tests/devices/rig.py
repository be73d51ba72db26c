"""A test rig that drives one device along a path, by its compiled law or by its OpenSees elements."""

import numpy as np
from pydantic import TypeAdapter

from isoframe.elements.catalogue import AnyDevice
from isoframe.elements.device import Mount
from isoframe.elements.laws import driven
from isoframe.opensees.process import command, execute, query

DROP, LOAD, KV = 0.5, 1000.0, 1e6


def device(**entry):
    return TypeAdapter(AnyDevice).validate_python({"bounds": "none"} | entry)


def bearing(**entry):
    return device(**{"kv": KV} | entry).law({}, LOAD)


def by_law(law, path, dt):
    """Rows of (ux, uy, shortening) give (Fx, Fy, P, P-delta moments about y at top and bottom)."""
    forces = driven(law, path, dt, DROP)
    return np.column_stack([forces[:, :3], -forces[:, [3, 6]]]) if path.shape[1] > 1 else forces


def by_opensees(law, path, dt):
    is_bearing = path.shape[1] > 1
    calls = [("model", "basic", "-ndm", 3, "-ndf", 6), ("node", 1, 0.0, 0.0, -DROP * is_bearing)]
    calls += [
        ("node", 2, 0.0, 0.0, 0.0),
        ("fix", 1, *[1] * 6),
        ("fix", 2, 0, *[int(not is_bearing)] * 2, 1, 1, 1),
    ]
    if is_bearing:
        elements = law.elements(Mount(10, 1, 2, (0.0, 0.0, -DROP), DROP))
        calls, ends = (
            [*calls, *elements.auxiliary_nodes, *elements.calls],
            [*elements.at_joint, *elements.at_support],
        )
    else:
        calls += [*law.materials(10), ("element", "zeroLength", 10, 1, 2, "-mat", 10, "-dir", 1)]
        ends = [(10, 1), (10, 0)]
    for direction, values in enumerate((path * [1, 1, -1][: path.shape[1]]).T.tolist(), start=1):
        calls.append(("timeSeries", "Path", direction, "-dt", dt, "-values", 0.0, *values, values[-1]))
        calls += [("pattern", "Plain", direction, direction), ("sp", 2, direction, 1.0)]
    # These constants make Newmark's velocity the backward difference, which cannot oscillate at a kink.
    calls += [
        ("constraints", "Penalty", 1e16, 1e16),
        ("integrator", "Newmark", 1.0, 1.0),
        ("system", "UmfPack"),
    ]
    calls += [("test", "NormDispIncr", 1e-9, 50), ("analysis", "Transient")]
    step = [query("analyze", 1, dt), *(query("eleForce", tag) for tag, _ in ends)]
    answers = [answer.value for answer in execute([*(command(*call) for call in calls), *step * len(path)])]
    assert not any(answers[:: len(step)])
    forces = [
        np.array(answers[k :: len(step)])[:, 6 * end : 6 * end + 6] for k, (_, end) in enumerate(ends, 1)
    ]
    top, bottom = np.sum(forces[: len(ends) // 2], axis=0), np.sum(forces[len(ends) // 2 :], axis=0)
    moments = -(top[:, 4] + DROP * top[:, 0]), -bottom[:, 4]
    return np.column_stack([top[:, :2], -top[:, 2], *moments]) if is_bearing else top[:, :1]


def loaded(x, y=0.0, load=LOAD):
    """A path in plan under a load, which comes on first."""
    x, y, shortening = np.broadcast_arrays(x, y, np.divide(load, KV))
    return np.vstack([[0, 0, shortening[0]]] * 2 + [np.column_stack([x, y, shortening])])


def cycles(amplitude, count=2, steps=400):
    """A sine that ends at its crest, a quarter after `count` cycles."""
    return amplitude * np.sin(2 * np.pi * np.arange(1, (count + 0.25) * steps + 1) / steps)


def last_loop_area(x, force, steps=400):
    x, force = x[-steps - 1 :], force[-steps - 1 :]
    return np.sum((force[1:] + force[:-1]) / 2 * np.diff(x))

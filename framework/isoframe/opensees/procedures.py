"""What runs inside the OpenSees process. Exported scripts carry this same code, so it stands alone."""

import ctypes
import faulthandler
import importlib.util
import sys
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def import_opensees() -> Any:
    """The Linux wheel does not find the BLAS that it carries, so load that first."""
    wheel = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
    if wheel and wheel.origin and (blas := Path(wheel.origin).parent / "lib" / "libblas.so.3").exists():
        ctypes.CDLL(str(blas))
    import openseespy.opensees

    return openseespy.opensees


ops = import_opensees()
stern_steps = 0


class NotConverged(Exception):
    """An analysis step failed."""


def set_up(system: str = "SuperLU") -> None:
    """SuperLU keeps its factors between solves, which UmfPack does not."""
    ops.wipeAnalysis()
    ops.constraints("Transformation")  # the Plain handler would drop the diaphragms
    ops.numberer("RCM")
    ops.system(system)


def linear_steps(count: int, dofs: Sequence[tuple[int, int]], members: Sequence[int]) -> list[Any]:
    """One linear solve for each of the next `count` load patterns, on a single factorisation."""
    set_up()
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    displacements, forces = array("d"), array("d")
    for _ in range(count):
        # The solver gets through a matrix that is singular but for rounding, with absurd displacements.
        if ops.analyze(1) != 0 or not max(map(abs, ops.printX("-ret"))) < 1e4:
            raise NotConverged("the stiffness matrix is singular")
        displacements.extend(ops.nodeDisp(node, dof) for node, dof in dofs)
        for member in members:
            forces.extend(ops.eleResponse(member, "localForce"))
    return [displacements, forces]


def apply_gravity() -> None:
    """Bring the loads on, and hold them."""
    # A smooth bearing's tangent holds the ratio of its two shear increments. Under gravity one of them may
    # be nearly nothing, and Newton's steps then shrink far from equilibrium, so the first tangent is kept.
    for algorithm, test in (
        (("KrylovNewton", "-iterate", "noTangent", "-maxDim", 20), "NormDispIncr"),
        (("Newton",), "RelativeNormUnbalance"),  # judged by its forces, for the same reason
    ):
        set_up()
        ops.test(test, 1e-9, 500)
        ops.algorithm(*algorithm)
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        if ops.analyze(1) == 0:
            ops.setTime(0.0)
            return
    raise NotConverged("no equilibrium was found under gravity")


def find_modes(count: int, joints: dict[int, float], token_mass: float) -> list[float]:
    """The lowest eigenvalues. `joints` has the vertical mass of each.

    The solver finds only about half as many modes as there are freedoms with mass, so the joints
    hold a token mass meanwhile.
    """
    for joint, mass in joints.items():
        ops.mass(joint, 0.0, 0.0, mass or token_mass, token_mass, token_mass, 0.0)
    set_up()
    eigenvalues: list[float] = ops.eigen(count)
    for joint, mass in joints.items():
        ops.mass(joint, 0.0, 0.0, mass, 0.0, 0.0, 0.0)
    return eigenvalues


def shake(dt: float, *components: Sequence[float]) -> None:
    """Put a ground acceleration under the model: along x, along y and, if given, upwards."""
    for direction, values in enumerate(components, start=1):
        tag = 1_000_000 + direction
        ops.timeSeries("Path", tag, "-dt", dt, "-values", *values, "-useLast")
        ops.pattern("UniformExcitation", tag, direction, "-accel", tag)
    begin_stepping("ModifiedNewton", "-factoronce")


def begin_stepping(*algorithm: str | int) -> None:
    set_up()
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm(*algorithm)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def advance(dt: float) -> None:
    """One step: on the old tangent where that converges, and by sterner means for a while where not."""
    global stern_steps
    if ops.analyze(1, dt) != 0:
        subdivide(dt, halvings=6)
        stern_steps = 25
    stern_steps -= 1
    if stern_steps == 0:
        begin_stepping("ModifiedNewton", "-factoronce")


def subdivide(dt: float, halvings: int) -> None:
    # A lifted slider keeps the tangent of a seated one, which Krylov's method makes up for.
    for algorithm in (("KrylovNewton", "-maxDim", 20), ("Newton",)):
        # After a failed step the old analysis would let the joints slip off their diaphragms, unannounced.
        begin_stepping(*algorithm)
        if ops.analyze(1, dt) == 0:
            return
    if not halvings:
        raise NotConverged(f"no convergence at t = {ops.getTime():.3f} s, even in steps of {dt:.2g} s")
    subdivide(dt / 2, halvings - 1)
    subdivide(dt / 2, halvings - 1)


def integrate(
    dt: float,
    steps: int,
    dofs: Sequence[tuple[int, int]],
    massed: int,
    devices: Sequence[int],
    patience: float,
) -> Any:
    """A row for each instant: displacements, the rates of the first `massed`, and the devices' forces."""
    rows = array("d")
    for step in range(steps + 1):
        if step:
            faulthandler.dump_traceback_later(patience, exit=True)  # some elements can loop for ever
            advance(dt)
        rows.extend(ops.nodeDisp(*dof) for dof in dofs)
        rows.extend(ops.nodeVel(*dof) for dof in dofs[:massed])
        rows.extend(ops.nodeAccel(*dof) for dof in dofs[:massed])
        for device in devices:
            rows.extend(ops.eleForce(device))
        if step % 50 == 0:
            print("progress", step / steps, flush=True)
    return rows

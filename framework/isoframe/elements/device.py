"""What every device offers: a file entry with bounds, a force law, and OpenSees elements.

A bearing acts through channels: shear along x and y, shortening, and the tilt of its joint towards x
and y, which carry the P-delta moment. Where they are needed, the twist of the floor and the tilt of
the support follow. A link acts through one channel, its lengthening.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, TypeAdapter, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from isoframe.files.schema import KeyProblem, Length, Number, Positive, Schema, suggest
from isoframe.numerics.arrays import Floats

if TYPE_CHECKING:
    from isoframe.elements.isolators.rubber_geometry import RubberGeometry

SHEAR_X, SHEAR_Y, AXIAL, TILT_X, TILT_Y, TORSION, SUPPORT_X, SUPPORT_Y = range(8)
BOUNDS = ("lower", "nominal", "upper")
TAGS_EACH = 10
VERTICAL_AXIS = ("-orient", 0.0, 0.0, 1.0, 1.0, 0.0, 0.0)

Call = tuple[Any, ...]
"""An OpenSeesPy function's name, and its arguments."""


@dataclass(frozen=True)
class Mount:
    """Where a bearing goes in OpenSees. It may use TAGS_EACH tags of any kind, from `tag` up.

    It shears at `plane`, over its `support` node, and reaches its `joint` through a rigid `drop`.
    """

    tag: int
    support: int
    joint: int
    plane: tuple[float, float, float]
    drop: float


@dataclass(frozen=True)
class Elements:
    calls: Sequence[Call]
    at_joint: Sequence[tuple[int, int]]
    """The elements that meet the joint, and with which end (0 or 1)."""
    at_support: Sequence[tuple[int, int]]
    fittings: Sequence[Call] = ()
    """Nodes of its own, and what holds them. They must exist before the modes are found."""


class Law(ABC):
    """A device's properties at one bound."""

    @property
    @abstractmethod
    def routine(self) -> str | None:
        """Its force routine in `laws`. Without one, only OpenSees can run it."""

    @property
    def maximum_step(self) -> float:
        return 0.01

    @property
    @abstractmethod
    def constants(self) -> tuple[float, ...]:
        """What the force routine reads."""


class BearingLaw(Law):
    k1: float
    kv: float
    kt: float
    """Vertical stiffness in tension."""
    top_fraction: float
    """The share of the P-delta moment that the upper end takes."""
    slides: ClassVar[bool]

    @property
    def is_rate_dependent(self) -> bool:
        return False

    @property
    def rise_shape(self) -> tuple[float, ...]:
        """What sets its rise as it slides. Equal in bearings that rise alike; empty with no rise."""
        return ()

    @abstractmethod
    def lightened(self, ratio: float) -> Self:
        """The law that gives the same shear under 1/`ratio` of the axial load."""

    @property
    @abstractmethod
    def yield_force(self) -> float: ...

    @abstractmethod
    def force(self, displacement: float) -> float:
        """At the tip of a loop of this amplitude."""

    @abstractmethod
    def energy_per_cycle(self, amplitude: float) -> float: ...

    @abstractmethod
    def elements(self, mount: Mount) -> Elements: ...


class LinkLaw(Law):
    steps_per_period: ClassVar[int]
    """Of the ringing on its `sudden_stiffness`."""

    @property
    @abstractmethod
    def sudden_stiffness(self) -> float:
        """What it can put up all at once, as a gap closes or a piston locks."""

    @abstractmethod
    def materials(self, tag: int) -> Sequence[Call]:
        """The uniaxial material `tag`, and any that it is built from."""

    def spring(self, amplitude: float, omega: float) -> float:
        """Its stiffness in phase with a harmonic motion."""
        return 0.0

    def dashpot(self, amplitude: float, omega: float) -> float:
        """The linear dashpot that takes the same energy from a harmonic motion."""
        return 0.0

    def modal_dashpots(self, amplitude: float, omega: float, modes: Floats) -> Floats:
        """What that dashpot is worth at other frequencies."""
        return 0 * modes

    def peak_force(self, amplitude: float, omega: float) -> float:
        """For the linear analyses, in which gaps stay open."""
        return 0.0


def _around_one(factors: tuple[float, float]) -> tuple[float, float]:
    if not 0 < factors[0] <= 1 <= factors[1]:
        raise ValueError("expected [lower, upper], with 0 < lower <= 1 <= upper")
    return factors


_Factors = dict[str, Annotated[tuple[Number, Number], AfterValidator(_around_one)]]
_FACTORS = TypeAdapter(_Factors)


def _class_or_factors(given: Any, _: ValidatorFunctionWrapHandler) -> object:
    if isinstance(given, dict):
        return _FACTORS.validate_python(given)
    for name in ("class_I", "class_II", "none"):
        if str(given).lower() == name.lower():
            return name
    raise ValueError(
        "expected class_I or class_II (bearings only), none, or factors such as {qd: [0.8, 1.5]}"
    )


Bounds = Annotated[str | _Factors, WrapValidator(_class_or_factors)]


class Device(Schema):
    BOUNDED: ClassVar[tuple[str, ...]]
    """The properties that take factors."""

    kind: str
    bounds: Bounds
    """none, or a lower and an upper factor for each property."""

    @property
    def bound_category(self) -> str | None:
        """Its row in the code's table of factors, if it has one."""
        return None

    @model_validator(mode="after")
    def _bounds_apply(self) -> Self:
        if isinstance(self.bounds, dict):
            for name in (name for name in self.bounds if name not in self.BOUNDED):
                raise KeyProblem("bounds", f"'{name}' takes no factors; {suggest(name, self.BOUNDED)}")
        elif self.bounds != "none" and self.bound_category is None:
            example = f"{{{self.BOUNDED[0]}: [0.85, 1.15]}}"
            raise KeyProblem(
                "bounds", f"E.031 has no classes for this device; give factors, such as {example}"
            )
        return self


class BearingDevice(Device, ABC):
    bounds: Bounds
    """class_I or class_II of E.031, none, or a lower and an upper factor for each property."""
    capacity: Annotated[Length, Positive] | None = None
    """Displacement capacity."""

    @property
    def displacement_capacity(self) -> float | None:
        """`capacity`, or less if the bearing's own rims stop it sooner."""
        return self.capacity

    @property
    def rubber(self) -> "RubberGeometry | None":
        return None

    @abstractmethod
    def law(self, factors: Mapping[str, float], load: float) -> BearingLaw:
        """Under the seismic weight `load`."""


class LinkDevice(Device, ABC):
    @abstractmethod
    def law(self, factors: Mapping[str, float]) -> LinkLaw: ...

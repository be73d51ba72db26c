"""Every plot of a result, by name."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from isoframe.model.mesh import Mesh
from isoframe.report.plots import bearings, building, energy, forces, perspective, profiles, spectra
from isoframe.report.plots import concrete as member_plots
from isoframe.report.plots.shapes import grid_line
from isoframe.report.text.locale import Locale
from isoframe.results.output import RunOutput
from isoframe.results.rebuilt import mesh_from

_DRAWN_FROM = {
    "model": "levels",
    "plan": "levels",
    "elevations": "levels",
    "modes": "mode_shapes",
    "spectrum": "modes",
    "records": "record_spectra",
    "profiles": "storeys",
    "floor_spectra": "floor_spectra",
    "energy": "energy",
    "loops": "loops",
    "orbits": "loops",
    "bearing_maps": "bearings",
    "gravity_forces": "gravity_members",
    "earthquake_forces": "members",
    "interaction": "interaction",
    "cost": "cost",
}


class Plots:
    """Each method draws a new matplotlib figure, 16 cm wide. Iterating gives the names that can be drawn."""

    def __init__(self, output: RunOutput, locale: Locale) -> None:
        self._output, self._locale = output, locale

    @property
    def _mesh(self) -> Mesh:
        return mesh_from(self._output.model_text)

    def __iter__(self) -> Iterator[str]:
        for name, source in _DRAWN_FROM.items():
            table = self._output.tables.get(source)
            only_fixed = source == "members" and table is not None and (table["bound"] == "fixed").all()
            if table is not None and not (only_fixed and self._mesh.building.isolated):
                yield name

    def __repr__(self) -> str:
        return f"<Plots: {', '.join(f'{name}()' for name in self)}>"

    def model(self) -> Figure:
        """The frame in three dimensions."""
        return perspective.model_figure(self._mesh, self._locale)

    def plan(self, level: int | None = None) -> Figure:
        """Sections and bearings in plan. By default, the two lowest levels from the base up."""
        usual = [each.number for each in self._mesh.free_levels if each.number >= 0][:2]
        numbers = usual if level is None else [level]
        return building.plan_figure(self._mesh, self._locale, numbers, self._output.tables["levels"])

    def elevations(self, line: str | int | None = None) -> Figure:
        """The frame on a grid line, such as "B" or 2. By default, the fullest one in each direction."""
        lines = [grid_line(self._mesh, line, direction) for direction in ((0, 1) if line is None else (0,))]
        return building.elevation_figure(self._mesh, self._locale, lines)

    def modes(self, *numbers: int, bound: str | None = None) -> Figure:
        """Mode shapes. By default, the first three on nominal bearings and on a fixed base."""
        modal = self._output.summary["modal"]
        bounds = [bound] if bound else ["nominal", "fixed"] if self._mesh.building.isolated else ["fixed"]
        count = min(3, *(len(each["periods_s"]) for each in modal.values()))
        return perspective.modes_figure(
            self._output, self._mesh, self._locale, bounds, numbers or range(1, count + 1)
        )

    def spectrum(self) -> Figure:
        """The site's spectrum, with the building's periods."""
        return spectra.spectrum_figure(self._output, self._mesh, self._locale)

    def records(self) -> Figure:
        """The records' spectra against the target, with the scaling range."""
        return spectra.records_figure(self._output, self._locale)

    def profiles(self, procedure: str | None = None, bounds: str | Sequence[str] | None = None) -> Figure:
        """Displacement, drift, acceleration and shear. By default, of the last procedure at every bound."""
        chosen = [bounds] if isinstance(bounds, str) else bounds
        return profiles.profiles_figure(self._output, self._mesh.building, self._locale, procedure, chosen)

    def floor_spectra(self) -> Figure:
        """Response spectra of the roof and the base level."""
        return spectra.floor_spectra_figure(self._output, self._locale)

    def energy(self, record: str | None = None, bound: str | None = None) -> Figure:
        """The energy balance in time. By default, of the case that moves the bearings most."""
        return energy.energy_figure(self._output, self._locale, record, bound)

    def loops(self, record: str | None = None) -> Figure:
        """The most displaced bearing's loops at both bounds. By default, under the worst record."""
        return bearings.loops_figure(self._output, self._locale, record)

    def orbits(self) -> Figure:
        """The most displaced bearing's path under each record, against its capacity."""
        return bearings.orbits_figure(self._output, self._locale)

    def bearing_maps(self) -> Figure:
        """Pmax, Pmin, uplift and P-delta moment in plan."""
        return bearings.maps_figure(self._output, self._mesh, self._locale)

    def interaction(self, name: str | None = None) -> Figure:
        """Interaction diagrams of a column section or a pier. By default, of those nearest their strength."""
        return member_plots.interaction_figure(self._output, self._locale, name)

    def cost(self) -> Figure:
        """The cost of each type of member and device."""
        return member_plots.cost_figure(self._output, self._locale)

    def gravity_forces(self, line: str | int | None = None) -> Figure:
        """Moment, shear and axial force on a grid line, under dead and live load."""
        return forces.gravity_figure(self._output, self._mesh, self._locale, grid_line(self._mesh, line))

    def earthquake_forces(self, line: str | int | None = None) -> Figure:
        """Peak moment, shear and axial force on a grid line, from the earthquake alone."""
        return forces.earthquake_figure(self._output, self._mesh, self._locale, grid_line(self._mesh, line))

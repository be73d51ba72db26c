"""The labels of the lab's page, by the keys that its controls, plots and animation use."""

from collections.abc import Mapping

from isoframe.messages import msg

Words = Mapping[str, str]

_LABELS = {
    "title": msg("Seismic isolation lab"),
    "storeys": msg("Storeys"),
    "device": msg("Device"),
    "period": msg("Isolation period T₂ (s)"),
    "strength": msg("Strength (% of the weight)"),
    "earthquake": msg("Earthquake"),
    "intensity": msg("Intensity (%)"),
    "lead_rubber": msg("Lead-rubber bearings"),
    "pendulum": msg("Friction pendulums"),
    "viscous": msg("Rubber and viscous dampers"),
    "lead_rubber_help": msg("T₂ comes from the stiffness after yield. The strength is Qd/W."),
    "pendulum_help": msg("T₂ = 2π√(R/g). The strength is the coefficient of friction."),
    "viscous_help": msg("T₂ comes from the rubber. The strength is the dampers' force at 1 m/s."),
    "simulated_1": msg("Simulated 1, matched to E.031"),
    "simulated_2": msg("Simulated 2, matched to E.031"),
    "pulse": msg("Idealised pulse, 2 s"),
    "quick_harmonic": msg("Harmonic, 0.4 s"),
    "slow_harmonic": msg("Harmonic, 2 s"),
    "fixed": msg("Fixed base"),
    "isolated": msg("Isolated"),
    "effective_period": msg("Period (s)"),
    "damping": msg("Damping (%)"),
    "base_shear": msg("Base shear / weight"),
    "drift": msg("Storey drift (‰)"),
    "acceleration": msg("Floor acceleration (g)"),
    "displacement": msg("Bearing displacement (cm)"),
    "minimum_load": msg("Minimum bearing load (kN)"),
    "uplift": msg("Uplift (mm)"),
    "ground": msg("Ground: peak {peak:.2f} g"),
    "magnified": msg("Displacement relative to the ground, × {factor}"),
    "loop": msg("Hysteresis loop"),
    "loop_x": msg("Displacement (cm)"),
    "loop_y": msg("Force / weight"),
    "play": msg("Play"),
    "pause": msg("Pause"),
    "time": msg("Time"),
    "spectrum_y": msg("Sa (g), and base shear / weight"),
    "motion_spectrum": msg("This motion, 5 %"),
    "code_spectrum": msg("E.031, SaM"),
    "level": msg("Level"),
    "storey": msg("Storey"),
    "limit": msg("E.031 limit"),
    "bearing": msg("Bearing"),
    "bearing_load": msg("Pmin to Pmax (kN)"),
    "compressed": msg("Compressed"),
    "lifts": msg("Lifts"),
    "failed": msg("The analysis did not finish"),
    "assumptions": msg(
        "A concrete frame of 14 m by 18 m on twelve bearings, in zone 4 on soil S1, shaken along its short "
        "side. No motion here is a recording. Both frames stay elastic: a real fixed-base building would "
        "crack and yield first. The isolated period and damping are effective values at the peak "
        "displacement. Pmin and Pmax use the load combinations of E.031. Properties are nominal, with no "
        "accidental torsion: this is not a design."
    ),
}


def words_in(language: str | None = None) -> Words:
    """Return the labels in a language; by default, in the current one."""
    return {key: label.render(language) for key, label in _LABELS.items()}

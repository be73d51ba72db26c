"""All that the lab says, in English and in the Spanish of E.031."""

from collections.abc import Mapping

from isoframe.messages import LANGUAGES

Words = Mapping[str, str]

_WORDS = {
    "title": ("Seismic isolation lab", "Laboratorio de aislamiento sísmico"),
    "storeys": ("Storeys", "Pisos"),
    "device": ("Device", "Dispositivo"),
    "period": ("Isolation period T₂ (s)", "Periodo de aislamiento T₂ (s)"),
    "strength": ("Strength (% of the weight)", "Resistencia (% del peso)"),
    "earthquake": ("Earthquake", "Sismo"),
    "intensity": ("Intensity (%)", "Intensidad (%)"),
    "lead_rubber": ("Lead-rubber bearings", "Elastómero con núcleo de plomo"),
    "pendulum": ("Friction pendulums", "Péndulos de fricción"),
    "viscous": ("Rubber and viscous dampers", "Elastómero y disipadores viscosos"),
    "lead_rubber_help": (
        "T₂ comes from the stiffness after yield. The strength is Qd/W.",
        "T₂ resulta de la rigidez posfluencia. La resistencia es Qd/W.",
    ),
    "pendulum_help": (
        "T₂ = 2π√(R/g). The strength is the coefficient of friction.",
        "T₂ = 2π√(R/g). La resistencia es el coeficiente de fricción.",
    ),
    "viscous_help": (
        "T₂ comes from the rubber. The strength is the dampers' force at 1 m/s.",
        "T₂ resulta del elastómero. La resistencia es la fuerza de los disipadores a 1 m/s.",
    ),
    "simulated_1": ("Simulated 1, matched to E.031", "Simulado 1, ajustado a la E.031"),
    "simulated_2": ("Simulated 2, matched to E.031", "Simulado 2, ajustado a la E.031"),
    "pulse": ("Idealised pulse, 2 s", "Pulso idealizado, 2 s"),
    "quick_harmonic": ("Harmonic, 0.4 s", "Armónico, 0.4 s"),
    "slow_harmonic": ("Harmonic, 2 s", "Armónico, 2 s"),
    "fixed": ("Fixed base", "Base fija"),
    "isolated": ("Isolated", "Aislado"),
    "effective_period": ("Period (s)", "Periodo (s)"),
    "damping": ("Damping (%)", "Amortiguamiento (%)"),
    "base_shear": ("Base shear / weight", "Cortante basal / peso"),
    "drift": ("Storey drift (‰)", "Deriva (‰)"),
    "acceleration": ("Floor acceleration (g)", "Aceleración de piso (g)"),
    "displacement": ("Bearing displacement (cm)", "Desplazamiento del aislador (cm)"),
    "least_load": ("Least bearing load (kN)", "Carga axial mínima (kN)"),
    "opening": ("Uplift (mm)", "Levantamiento (mm)"),
    "ground": ("Ground: peak {} g", "Suelo: máximo {} g"),
    "magnified": ("Sway relative to the ground, × {}", "Movimiento relativo al suelo, × {}"),
    "loop": ("Hysteresis loop", "Lazo de histéresis"),
    "loop_x": ("Displacement (cm)", "Desplazamiento (cm)"),
    "loop_y": ("Force / weight", "Fuerza / peso"),
    "play": ("Play", "Reproducir"),
    "pause": ("Pause", "Pausar"),
    "time": ("Time", "Tiempo"),
    "spectrum_y": ("Sa (g), and base shear / weight", "Sa (g) y cortante basal / peso"),
    "motion_spectrum": ("This motion, 5 %", "Este sismo, 5 %"),
    "code_spectrum": ("E.031, SaM", "E.031, SaM"),
    "level": ("Level", "Nivel"),
    "storey": ("Storey", "Entrepiso"),
    "limit": ("E.031 limit", "Límite E.031"),
    "bearing": ("Bearing", "Aislador"),
    "bearing_load": ("Pmin to Pmax (kN)", "De Pmín a Pmáx (kN)"),
    "compressed": ("Compressed", "Comprimido"),
    "lifts": ("Lifts", "Se levanta"),
    "failed": ("The analysis did not finish", "El análisis no terminó"),
    "assumptions": (
        "A concrete frame of 14 m by 18 m on twelve bearings, in zone 4 on soil S1, shaken along its short "
        "side. No motion here is a recording. Both frames stay elastic: a real fixed-base building would "
        "crack and yield first. The isolated period and damping are effective values at the peak "
        "displacement. Pmin and Pmax use the load combinations of E.031. Properties are nominal, with no "
        "accidental torsion: this is not a design.",
        "Pórtico de concreto de 14 m por 18 m sobre doce aisladores, en zona 4 y suelo S1, con el sismo en "
        "su dirección corta. Ningún movimiento es un registro real. Ambas estructuras siguen elásticas: "
        "un edificio real de base fija se agrietaría y fluiría antes. El periodo y el amortiguamiento del "
        "edificio aislado son los efectivos en el desplazamiento máximo. Pmín y Pmáx usan las combinaciones "
        "de carga de la E.031. Las propiedades son nominales y no hay torsión accidental: no es un diseño.",
    ),
}


def words_in(language: str) -> Words:
    return {key: each[LANGUAGES.index(language)] for key, each in _WORDS.items()}

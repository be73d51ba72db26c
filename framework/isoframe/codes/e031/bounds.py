"""The property modification factors of E.031 (article 13.3 and Annex I)."""

FACTORS: dict[tuple[str, str], dict[str, tuple[float, float]]] = {
    ("lead_rubber", "class_I"): {"k2": (0.8, 1.3), "qd": (0.8, 1.5)},
    ("lead_rubber", "class_II"): {"k2": (0.8, 1.8), "qd": (0.8, 1.8)},
    ("high_damping_rubber", "class_I"): {"k2": (0.8, 2.0), "qd": (0.8, 1.7)},
    ("high_damping_rubber", "class_II"): {"k2": (0.8, 2.2), "qd": (0.8, 1.8)},
    ("low_damping_rubber", "class_I"): {"k": (0.8, 1.3)},
    ("low_damping_rubber", "class_II"): {"k": (0.8, 1.8)},
    ("dry_slider", "class_I"): {"mu": (0.8, 1.6)},
    ("dry_slider", "class_II"): {"mu": (0.6, 2.1)},
    ("lubricated_slider", "class_I"): {"mu": (0.8, 2.25)},
    ("lubricated_slider", "class_II"): {"mu": (0.6, 3.2)},
}
"""The factors (λmin, λmax) on each property, by category of isolator and class (tables 2 and 3)."""

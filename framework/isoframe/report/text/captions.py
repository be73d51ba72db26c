"""Where each plot stands in the report, and what is said under it."""

SECTIONS = {
    "model": ("model", "plan", "elevations"),
    "earthquake": ("spectrum", "records"),
    "building": ("modes", "profiles", "floor_spectra", "energy"),
    "bearings": ("loops", "orbits", "bearing_maps"),
    "members": ("gravity_forces", "earthquake_forces", "interaction", "cost"),
}

CAPTIONS = {
    "model": ("The model", "Members on their centre lines, coloured by section."),
    "plan": (
        "Plans",
        "Each level with its beams and the columns and walls under it; the base level with those over it.",
    ),
    "elevations": ("Elevations", "Members are to scale."),
    "modes": (
        "Mode shapes",
        "With their participating masses. Bearings have their effective stiffness. Vertical motion is not"
        " drawn.",
    ),
    "spectrum": ("The site's spectrum", "Elastic, at 5 % damping, with the building's periods."),
    "records": (
        "The records against the target",
        "SRSS of each pair's two components as they were run, at 5 % damping.",
    ),
    "profiles": (
        "Peak response over the height",
        "Before any code reduction or minimum, and worst over orientations and eccentricities. "
        "Displacement is that of the centre of mass from the ground, drift that of the worst corner, and "
        "acceleration is absolute.",
    ),
    "fixed_base": (
        "Beside the fixed-base building",
        "The same superstructure, elastic, under the same earthquake.",
    ),
    "floor_spectra": (
        "Floor response spectra",
        "At 5 % damping. Thick lines are means over the records, each in its governing case.",
    ),
    "energy": (
        "Energy balance",
        "In motion relative to the ground. The areas are found apart from the input, and should add up to"
        " it.",
    ),
    "loops": (
        "Hysteresis loops",
        "The most displaced bearing, under the record that moves it most. Yielding couples x and y, which"
        " rounds the loops.",
    ),
    "orbits": (
        "Orbits",
        "The most displaced bearing under each record. The check is on the design displacement, which a "
        "single record may exceed.",
    ),
    "bearing_maps": (
        "Loads on the bearings",
        "Gravity with the earthquake, worst over the bounds. Compression is positive, and the P-delta moment "
        "is Pmax·D/2. The checks take the worst bearing under each record, so they may be worse.",
    ),
    "interaction": (
        "Interaction diagrams",
        "The columns and piers nearest their strength, each with its utilisation. The first two panels show"
        " every combination beside the strength under one moment alone. The third is the design strength at"
        " the governing axial force. Compression is positive.",
    ),
    "cost": ("Cost", "Of the structure and its devices, without foundations or moat."),
    "gravity_forces": (
        "Member forces under gravity",
        "Outside the rigid zones. Moments are drawn on the side in tension; axial tension is positive.",
    ),
    "earthquake_forces": (
        "Member forces under the earthquake",
        "Peaks at the members' ends, which are not simultaneous; from each end the moment is drawn "
        "falling at the peak shear. Design values include the code's reduction and minimums.",
    ),
}

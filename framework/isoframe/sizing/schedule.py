"""The devices of a design, as one would order them."""

from typing import Any

import pandas as pd

from isoframe.elements.device import Device
from isoframe.elements.isolators.rubber import LeadRubber
from isoframe.elements.isolators.slider import Pendulum
from isoframe.elements.links.viscous import ViscousDamper
from isoframe.sizing.verified import Verified


def schedule_of(verified: Verified) -> pd.DataFrame:
    """A column for each type that can be sized."""
    file, tables = verified.model.file, verified.output.tables
    devices = {**(file.isolation.devices if file.isolation else {}), **file.dampers}
    columns: dict[str, dict[str, Any]] = {}
    for table, key in (("gravity_bearings", "bearing"), ("links", "link")):
        for name, rows in tables[table].groupby("device") if table in tables else ():
            if sizes := _sizes(devices.get(str(name))):
                count = len(rows.drop_duplicates([key, *{"level"}.intersection(rows)]))
                columns[str(name)] = {"Number": count} | sizes | _demands(rows)
    return pd.DataFrame(columns).rename_axis("Type").reset_index()


def _sizes(device: Device | None) -> dict[str, float]:
    if isinstance(device, LeadRubber) and (geometry := device.geometry):
        _, k2, qd = device.loop()
        return {
            "Diameter (mm)": round(1000 * geometry.diameter, 3),
            "Lead core (mm)": round(1000 * geometry.lead_diameter, 3),
            "Layers": geometry.layers,
            "Layer thickness (mm)": round(1000 * geometry.layer_thickness, 3),
            "Height (mm)": round(1000 * geometry.overall_height, 3),
            "Shear modulus (MPa)": geometry.shear_modulus / 1000,
            "Qd (kN)": qd,
            "k2 (kN/m)": k2,
        }
    if isinstance(device, Pendulum):
        travel = {"Travel (mm)": round(1000 * device.capacity, 3)} if device.capacity else {}
        return {"Radius (m)": device.radius, "Friction": device.mu} | travel
    if isinstance(device, ViscousDamper):
        return {"C (kN at 1 m/s)": device.law({}).c, "Exponent": device.alpha}
    return {}


def _demands(rows: pd.DataFrame) -> dict[str, float]:
    if "mean_kN" in rows:
        return {"Greatest mean load (kN)": rows["mean_kN"].max()}
    return {"Peak force (kN)": rows["force_kN"].max(), "Peak stroke (mm)": 1000 * rows["deformation_m"].max()}

"""These have moved to `isoframe.codes.common`."""

from isoframe.codes.common import HIGH_BASE_LEVEL, MINIMUM_TORSION_FACTOR, beta_m, t_m, torsion_factor

__all__ = ["HIGH_BASE_LEVEL", "MINIMUM_TORSION_FACTOR", "beta_m", "t_m", "torsion_factor"]

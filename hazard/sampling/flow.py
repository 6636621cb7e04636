"""The Froude number of one velocity and one depth."""

import numpy as np

from core.arrays import Floats

GRAVITY_M_S2 = 9.8
DEEPEST_STILL_WATER_M = 0.3  # at the water's edge, a velocity may round to 0


def froude_number(velocity_m_s: Floats, depth_m: Floats) -> Floats:
    """Fr = v / √(g h) (Umemoto et al., eq. 3). Deep water flowed in, so there a velocity of 0 is a blank."""
    with np.errstate(divide="ignore", invalid="ignore"):
        still = np.where(depth_m <= DEEPEST_STILL_WATER_M, 0.0, np.nan)
        return np.where(velocity_m_s == 0, still, velocity_m_s / np.sqrt(GRAVITY_M_S2 * depth_m))

"""Physical constants, as the sources round them."""

GRAVITY_M_S2 = 9.8
WATER_KN_M3 = 9.8  # ρg

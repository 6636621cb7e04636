"""What a city chooses, and what an official may override."""

from dataclasses import dataclass

# Raise it whenever the same inputs could give another record: every result then becomes stale.
RULE_VERSION = "3"
DEPTH_RULES = ("national", "nagoya")
OVERRIDABLE = ("depth_m", "water_level_m", "velocity_m_s", "shore_distance_m", "depth_coefficient")


@dataclass(frozen=True)
class Rules:
    depth_rule: str = "national"
    shielded: bool = False  # a building's own flag wins
    zone_factor: float = 1.0
    search_radius_m: float = 20.0
    refuge_margin_m: float | None = None  # above the depth, in place of two floors

    def __post_init__(self) -> None:
        if self.depth_rule not in DEPTH_RULES:
            raise ValueError(f"unknown depth rule {self.depth_rule!r}")

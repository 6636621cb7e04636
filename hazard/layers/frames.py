"""A map's own coordinates, and how they relate to longitude, latitude and metres on the ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core.arrays import Bounds, Floats
from core.geofiles.crs import LONLAT, transformer

_GRS80_RADIUS_M = 6378137.0
_GRS80_ECCENTRICITY_SQUARED = 0.00669438002290
_POINTS_ALONG_A_SIDE = 9


def metres_per_degree(latitude: Floats | float) -> tuple[Floats, Floats]:
    """Eastward and northward, on the ellipsoid."""
    phi = np.radians(latitude)
    w = 1 - _GRS80_ECCENTRICITY_SQUARED * np.sin(phi) ** 2
    across = np.radians(_GRS80_RADIUS_M) / np.sqrt(w)
    return across * np.cos(phi), across * (1 - _GRS80_ECCENTRICITY_SQUARED) / w


def ground_distance_m(lon_a: Floats, lat_a: Floats, lon_b: Floats, lat_b: Floats) -> Floats:
    """Good to a millimetre over a few kilometres."""
    east_m, north_m = metres_per_degree((lat_a + lat_b) / 2)
    return np.hypot((lon_b - lon_a) * east_m, (lat_b - lat_a) * north_m)


def padded(bounds: Bounds, margin_m: float) -> Bounds:
    west, south, east, north = bounds
    east_m, north_m = metres_per_degree(min(max(abs(south), abs(north)), 89.0))
    across, up = float(margin_m / east_m), float(margin_m / north_m)
    return west - across, south - up, east + across, north + up


def gap_m(a: Bounds, b: Bounds) -> float:
    """Roughly how far apart two boxes of longitude and latitude are; 0 if they meet."""
    east_m, north_m = metres_per_degree((a[1] + b[3]) / 2)
    across, up = max(a[0] - b[2], b[0] - a[2], 0), max(a[1] - b[3], b[1] - a[3], 0)
    return float(np.hypot(across * east_m, up * north_m))


def _outline(bounds: Bounds) -> tuple[Floats, Floats]:
    x, y = np.meshgrid(
        np.linspace(bounds[0], bounds[2], _POINTS_ALONG_A_SIDE),
        np.linspace(bounds[1], bounds[3], _POINTS_ALONG_A_SIDE),
    )
    return x.ravel(), y.ravel()


def bounds_of(x: Floats, y: Floats) -> Bounds:
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


@dataclass(frozen=True)
class Frame:
    crs: str = LONLAT
    swapped: bool = False  # x is north and y is east

    @classmethod
    def around(cls, longitude: float, latitude: float) -> Frame:
        """A conformal plane in metres, true to scale at this place."""
        return cls(f"+proj=tmerc +lon_0={longitude:.2f} +lat_0={latitude:.2f} +ellps=GRS80")

    def from_lonlat(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        east, north = self._transform(longitude, latitude, "FORWARD")
        return (north, east) if self.swapped else (east, north)

    def to_lonlat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self._transform(y, x, "INVERSE") if self.swapped else self._transform(x, y, "INVERSE")

    def _transform(self, east: Floats, north: Floats, direction: str) -> tuple[Floats, Floats]:
        if self.crs == LONLAT:
            return east, north
        if east.size == 1:  # pyproj would take it for a scalar
            a, b = transformer(LONLAT, self.crs).transform(east.item(), north.item(), direction=direction)
            return np.full(east.shape, a), np.full(east.shape, b)
        return transformer(LONLAT, self.crs).transform(east, north, direction=direction)

    def bounds_from_lonlat(self, bounds: Bounds) -> Bounds:
        return bounds_of(*self.from_lonlat(*_outline(bounds)))

    def bounds_to_lonlat(self, bounds: Bounds) -> Bounds:
        return bounds_of(*self.to_lonlat(*_outline(bounds)))

    def step_lengths_m(self, x: Floats, y: Floats, dx: float, dy: float) -> tuple[Floats, Floats]:
        """How long a small step along each axis is on the ground, at each place."""
        here = self.to_lonlat(x, y)
        return (
            ground_distance_m(*here, *self.to_lonlat(x + dx, y)),
            ground_distance_m(*here, *self.to_lonlat(x, y + dy)),
        )

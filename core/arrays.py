"""Names for the arrays that readers, the sampler and the engine pass on. NaN always means unknown."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Objects: TypeAlias = NDArray[np.object_]  # texts, or shapely geometries and None
Bounds: TypeAlias = tuple[float, float, float, float]  # west, south, east, north

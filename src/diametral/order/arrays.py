"""The types of the arrays that several packages share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]  # As the kernels take them.
Indices = NDArray[np.intp]

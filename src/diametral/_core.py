"""The compiled kernels, in the fastest build that this processor can run. `_core.pyi` documents them."""

from diametral._core_portable import CAN_USE_AVX2

if CAN_USE_AVX2:
    from diametral._core_avx2 import *  # noqa: F403
else:
    from diametral._core_portable import *  # noqa: F403

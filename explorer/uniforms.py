"""Drawing from a NumPy generator inside a kernel, without handing the generator over.

numba takes longer to unpack a `Generator` than to breed a generation with it. The two addresses
that NumPy publishes for this purpose (`BitGenerator.ctypes`) give the same numbers.
"""

from ctypes import c_void_p
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

Source = tuple[int, int]
"""Valid only in this process, and while its generator lives."""


def source_of(rng: np.random.Generator) -> Source:
    generator = rng.bit_generator
    return _next_double(type(generator)), generator.ctypes.state_address


@cache
def _next_double(kind: type[np.random.BitGenerator]) -> int:
    interface: Any = kind().ctypes
    return c_void_p.from_buffer(interface.next_double).value or 0


@intrinsic
def uniform(typing_context: Any, source: Any) -> Any:
    """In a kernel, `uniform(source_of(rng))` is `rng.random()`."""

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function, state = (builder.extract_value(arguments[0], k) for k in range(2))
        kind = ir.FunctionType(ir.DoubleType(), [state.type]).as_pointer()
        return builder.call(builder.inttoptr(function, kind), [state])

    return types.float64(source), call

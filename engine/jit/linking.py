"""Compiles a routine only as far as the kernels that call it need.

numba optimises each function and makes machine code of it, and does both again in every caller.
A routine never runs by itself, so it needs no machine code. Only the hot, inlined ones gain from
being optimised twice.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.core.types import int32, int64, uint32
from numba.core.types.misc import unliteral


class Routine(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=options, pipeline_class=_Pipeline)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Left alone, numba compiles it again for each constant and each width of integer."""
        plain = [unliteral(kind) for kind in args]
        return super().get_call_template(
            [int64 if kind in (int32, uint32) else kind for kind in plain], kws
        )


class _Pipeline(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        library = _LinkedOnly if self.state.flags.forceinline else _Unoptimised
        self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> Any:
        # There is no machine code in which an environment could be set.
        return SimpleNamespace(set_env=lambda *_: None)

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Unoptimised(_LinkedOnly):
    def _optimize_final_module(self) -> None:
        pass

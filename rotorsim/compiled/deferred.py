"""Leave a kernel's helpers unoptimised until they are linked into it.

numba optimises and assembles every function together with all that it calls, at each level of the
call tree. For deep kernels that multiplies the compile time, and only the top's code is ever run.
This rests on private parts of numba. If one is gone, the import fails and `jit` does without.
"""

from typing import Any, ClassVar

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult

_USED = ("_optimize_final_module", "_finalize_specific", "_get_module_for_linking", "_finalized")
if not (
    all(hasattr(JITCodeLibrary, name) for name in _USED)
    and "metadata" in getattr(CompileResult, "_fields", ())
    and "_final_module" in JITCodeLibrary._optimize_final_module.__code__.co_names
):
    raise ImportError("numba's code library has changed")


class _LinkOnlyLibrary(JITCodeLibrary):
    inlined = True

    def _optimize_final_module(self) -> None:
        for function in () if self.inlined else self._final_module.functions:
            if not function.is_declaration and function.linkage.name == "external":
                function.add_function_attribute("noinline")

    def _finalize_specific(self) -> None:
        self._finalized = True
        if self._get_module_for_linking() is not self._final_module:  # callers get a copy
            for function in self._final_module.functions:
                if not function.is_declaration:
                    function.linkage = "available_externally"  # emits no machine code
        super()._finalize_specific()


class HelperCompiler(Compiler):
    """It also compiles a helper only once, where numba would for each kind of caller."""

    _compiled: ClassVar[dict[tuple[Any, ...], Any]] = {}

    def compile_extra(self, function: Any) -> Any:
        state = self.state
        if (key := (function, *state.args)) not in self._compiled:
            state.library = _LinkOnlyLibrary(state.targetctx.codegen(), function.__qualname__)
            state.library.inlined = state.flags.forceinline
            self._compiled[key] = super().compile_extra(function)
        return self._compiled[key]._replace(metadata={})  # each caller notes its timings there

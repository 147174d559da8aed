"""Lets compiled code hand a named tuple on by its address.

numba passes a tuple of twenty arrays as some 150 separate arguments. That slows each call between
routines, and swells the code that it has to compile.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.core import cgutils, types
from numba.core.types.containers import BaseNamedTuple
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

Fields = TypeVar("Fields", bound=tuple[Any, ...])


def by_reference(fields: Fields) -> Fields:
    """Reads like the tuple itself, for as long as the calling kernel runs."""
    return fields


class Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


@register_model(Reference)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _load_field(context: Any, builder: Any, reference: Reference, address: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    return builder.load(cgutils.gep_inbounds(builder, address, 0, index))


@type_callable(by_reference)  # type: ignore[untyped-decorator]
def _type_of_call(context: Any) -> Callable[[Any], Reference]:
    return lambda fields: Reference(fields)


@lower_builtin(by_reference, BaseNamedTuple)  # type: ignore[untyped-decorator]
def _store_in_frame(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])

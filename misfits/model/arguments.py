"""Handing a large named tuple from one compiled function to the next by its address.

numba copies the whole tuple wherever one field is read, and clearing those copies away is much of the compiler's work.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, lower_getattr_generic, models, register_model, typeof_impl, unbox

Tuple = TypeVar("Tuple", bound=type)


def by_address(named_tuple: Tuple) -> Tuple:
    """Compiled code may read its fields and pass it on, but neither make nor return one."""
    typeof_impl.register(named_tuple)(lambda value, context: _Address(typeof_impl.dispatch(tuple)(value, context)))
    return named_tuple


class _Address(types.Type):
    def __init__(self, whole: Any) -> None:
        self.whole = whole
        super().__init__(f"&{whole}")


@register_model(_Address)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Address) -> None:
        super().__init__(manager, kind, manager.lookup(kind.whole).get_value_type().as_pointer())

    def from_argument(self, builder: Any, address: Any) -> Any:
        """A copy of its own tells the compiler that writing to an array moves no other, so that loops vectorise."""
        copy = cgutils.alloca_once(builder, address.type.pointee)
        cgutils.raw_memcpy(builder, copy, address, cgutils.intp_t(1), cgutils.sizeof(builder, address.type))
        return copy


@unbox(_Address)
def _from_python(kind: _Address, given: Any, c: Any) -> Any:
    whole = c.unbox(kind.whole, given)
    return NativeValue(cgutils.alloca_once_value(c.builder, whole.value), whole.is_error, whole.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Address

    def generic_resolve(self, kind: _Address, name: str) -> Any:  # type: ignore[override]
        return kind.whole[kind.whole.fields.index(name)] if name in kind.whole.fields else None


@lower_getattr_generic(_Address)
def _field(context: Any, builder: Any, kind: _Address, address: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, address, 0, kind.whole.fields.index(name)))

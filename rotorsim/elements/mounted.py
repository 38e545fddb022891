"""An element in its machine."""

from dataclasses import dataclass

from rotorsim.elements.element import Element, Setting
from rotorsim.elements.law import Law


@dataclass(frozen=True)
class MountedElement:
    """`path` is its group in a result, such as "bearing/front"."""

    path: str
    element: Element
    law: Law
    setting: Setting

"""Checking a machine."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from ._library import library
from ._results import copied, received


@dataclass(frozen=True)
class Device:
    """`device` is "cpu", a number for the option `devices`, or "gpu" if there is none."""

    device: str
    name: str
    memory: int
    problem: str | None

    @property
    def usable(self) -> bool:
        return self.problem is None


@dataclass(frozen=True)
class Check:
    """A job on a device, compared with the backend `against`."""

    device: str
    job: str
    against: str
    agrees: bool


def devices(**options: Any) -> list[Device]:
    """The CPU with its free bytes, then each GPU."""
    return received(library.icx_devices, [], options, partial(copied, Device))


def selftest(**options: Any) -> list[Check]:
    """Checks each GPU, or with ``backend="cpu"`` the CPU. Trust it only if every check `agrees`."""
    return received(library.icx_selftest, [], options, partial(copied, Check))

"""What is to be fitted: three classes and any fixed parameters, and the name that says so."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ... import counts, lifetimes
from ..._core.parameters import Range, ranges
from ...compound import Maximum, Minimum
from .traits import TRAITS, Traits

CLASSES: dict[str, list[type]] = {
    "system": [Minimum, Maximum],
    "lifetime": [getattr(lifetimes, name) for name in lifetimes.__all__],
    "count": [getattr(counts, name) for name in counts.__all__],
}
LAW = r"\w+(?:\([^()]*\))?"  # Weibull, or Weibull(shape=2)


@dataclass(frozen=True)
class Family:
    """The laws `system(lifetime, count)`. A plain lifetime has None for the other two."""

    system: Any
    lifetime: Any
    count: Any
    fixed: dict[str, float] = field(default_factory=dict)

    @staticmethod
    def of(system: Any, lifetime: Any, count: Any, fixed: Mapping[str, float]) -> "Family":
        """The family that these arguments of `fit` describe, once they are checked."""
        given = {"lifetime": lifetime}
        if system is not None or count is not None:
            given |= {"system": system, "count": count}
        for role, one in given.items():
            if not any(one is option for option in CLASSES[role]):
                raise ValueError(f"{role} must be one of the classes {_listed(role)}; got {one!r}")
        known = Family(system, lifetime, count).checked("fixed", fixed)
        family = Family(system, lifetime, count, known)
        for name in {"n", "k"} & set(family.free):
            raise ValueError(
                f"{count.__name__}'s {name} is not estimated: give fixed={{'{name}': …}}, or in a "
                f"model's name write {count.__name__}({name}=…)"
            )
        return family

    @staticmethod
    def named(name: Any) -> "Family":
        """The inverse of `name`, in any case and spacing. A lifetime's class will do as well."""
        if not isinstance(name, str):
            return Family.of(None, name, None, {})
        text = re.sub(r" ?([(),=]) ?", r"\1", " ".join(name.split()))
        compound = re.fullmatch(rf"(\w+)\(({LAW}),({LAW})\)", text)
        try:
            if compound:
                system, _ = _parsed("system", compound[1])
                lifetime, fixed = _parsed("lifetime", compound[2])
                count, fixed_in_count = _parsed("count", compound[3])
                return Family.of(system, lifetime, count, fixed | fixed_in_count)
            if re.fullmatch(LAW, text) and not text.lower().startswith(("minimum", "maximum")):
                lifetime, fixed = _parsed("lifetime", text)
                return Family.of(None, lifetime, None, fixed)
            raise ValueError("write it like Weibull, or Minimum(Pareto, TruncatedBinomial(n=4))")
        except ValueError as error:
            raise ValueError(f"{name!r} names no model: {error}") from None

    @property
    def name(self) -> str:
        def written(law: type) -> str:
            known = [f"{name}={self.fixed[name]}" for name in ranges(law) if name in self.fixed]
            values = ", ".join(text.removesuffix(".0") for text in known)
            return f"{law.__name__}({values})" if values else law.__name__

        if self.system is None:
            return written(self.lifetime)
        return f"{self.system.__name__}({written(self.lifetime)}, {written(self.count)})"

    @property
    def ranges(self) -> dict[str, Range]:
        """The range of each parameter: the lifetime's, then the count's."""
        return ranges(self.lifetime) | (ranges(self.count) if self.count else {})

    @property
    def free(self) -> list[str]:
        """The parameters to estimate."""
        return [name for name in self.ranges if name not in self.fixed]

    @property
    def traits(self) -> Traits:
        return TRAITS.get(self.lifetime, Traits())

    @property
    def estimates_threshold(self) -> bool:
        return self.traits.threshold and "scale" not in self.fixed

    def checked(self, role: str, values: Mapping[str, float]) -> dict[str, float]:
        """`fixed` or `start`, if each name is a parameter and each value is in its range."""
        known = self.ranges
        for name in values:
            if name not in known:
                raise ValueError(
                    f"{role} names {name!r}, but the parameters are {', '.join(known)}"
                )
        return {name: known[name].check(f"{role}: {name}", values[name]) for name in values}


def _listed(role: str) -> str:
    return ", ".join(option.__name__ for option in CLASSES[role])


def _parsed(role: str, text: str) -> tuple[type, dict[str, float]]:
    """The class and the fixed parameters in a text such as "TruncatedBinomial(n=4)"."""
    word, _, settings = text.removesuffix(")").partition("(")
    law = {option.__name__.lower(): option for option in CLASSES[role]}.get(word.lower())
    if law is None:
        raise ValueError(f"the {role} must be one of {_listed(role)}; got {word!r}")
    fixed: dict[str, float] = {}
    for setting in filter(None, settings.split(",")):
        name, _, number = setting.partition("=")
        if name not in ranges(law) or name in fixed:
            allowed = " or ".join(f"{name}=…" for name in ranges(law))
            raise ValueError(f"{law.__name__} takes {allowed}, once each; got {setting!r}")
        try:
            fixed[name] = float(number)
        except ValueError:
            raise ValueError(f"{name} must be a number, got {number!r}") from None
    return law, fixed

"""A design checked against its standard as a reviewer would: from its sizes and its loads alone.

Nothing here reads the standards' files, or a loading that the result has worked out. The figures
are typed again from the clauses that docs/standards.md lists.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

Json = Mapping[str, Any]
SETTLED = ("activated_sludge", "mle", "mle_post_anoxic", "oxidation_ditch")
SETTLED += ("a2o", "uct", "jhb", "bardenpho")
MGD = 3785.4
OXYGEN_IN_AIR = 0.2314 * 1.204
"""Kilograms in a standard cubic metre."""
SLACK = 1.001


def findings(result: Json, standard: str) -> list[str]:
    """Each rule that the design breaks. It needs one mean, or seasons, and no stages."""
    review = _Review(result, standard)
    return [
        f"{unit}: {rule}: {value:.4g} against {most:.4g}"
        for unit, kind in result["details"]["units"].items()
        for rule, value, most in review.checks(unit, kind)
        if not value <= most * SLACK + 1e-9
    ]


def harmon(flow: float) -> float:
    """The peak hour over a mean `flow` in m3/d, at 100 gal a head."""
    root = math.sqrt(flow / 378.5)
    return (18 + root) / (4 + root)


Check = tuple[str, float, float]
"""A rule, and two numbers of which the first must not be the greater."""


class _Review:
    def __init__(self, result: Json, standard: str) -> None:
        self.result, self.dwa = result, standard == "dwa"
        self.mean = result["details"]["leading"]
        self.flow = self.value("plant.flow")

    def value(self, path: str, condition: str = "") -> float:
        values = self.result["values"]
        return (values.get(f"conditions.{condition}.{path}") or values[path])["value"]

    def fed(self, unit: str, condition: str, measure: str = "") -> float:
        """The flow in m3/d, or a load in kg/d."""
        streams = self.result["details"]["streams"]
        own = [s["values"] for s in streams if (s["to"], s["condition"]) == (unit, condition)]
        strength = (s.get(measure, {"value": 0})["value"] / 1000 if measure else 1 for s in own)
        return sum(s["flow"]["value"] * each for s, each in zip(own, strength, strict=True))

    def checks(self, unit: str, kind: str) -> Iterator[Check]:
        def size(name: str) -> float:
            return self.value(f"{unit}.{name}")

        peak = self.fed(unit, "peak_hour")
        for name in ("count", "trains", "tanks", "aeration.blowers", "clarifier.count"):
            if f"{unit}.{name}" in self.result["values"]:
                yield f"whole {name}", abs(size(name) - round(size(name))), 0
        if kind in (*SETTLED, "mbr"):
            yield "two trains", 2 if self.flow > 380 else 1, size("trains")
            yield from self._oxygen(unit)
        if kind in SETTLED:
            yield from self._final_tanks(unit)
        if kind in ("mbbr", "trickling_filter"):
            yield "two clarifiers", 2 if self.flow > 380 else 1, size("clarifier.count")
            yield "peak overflow", peak / size("clarifier.area"), 48.8
        if kind == "uasb":
            yield "peak upflow", peak / 24 * size("depth") / size("volume"), 1.1
        if kind == "facultative_pond" and not self.dwa:
            yield "loading", 1e4 * self.fed(unit, self.mean, "bod") / size("area"), 39
        if kind == "belt_press":
            hours = 7 * self.fed(unit, "max_month") / (13 * size("width") * size("count"))
            yield "working hours", hours, 40
        if kind == "primary_clarifier":
            yield "two tanks", 2 if self.flow > 380 else 1, size("count")
            if not self.dwa:
                yield "overflow", self.fed(unit, self.mean) / size("area"), 40.75
                yield "peak overflow", peak / size("area"), 81.5
        if kind == "anaerobic_digester":
            yield "two digesters", 2 if self.flow > MGD else 1, size("count")
            yield "15 days", 15 * self.fed(unit, "max_month"), size("volume")
        if kind == "centrifuge":
            yield "working hours", 7 * self.fed(unit, "max_month") / size("capacity"), 40
        if kind == "chlorine_contact":
            yield "15 minutes", 15 / 1440 * peak, size("volume")
        if kind == "tertiary_filter" and not self.dwa:
            yield "rate", peak / 24 / (size("area") * (1 - 1 / size("cells"))), 12.23
        if kind == "pump_station":
            yield "standby", 1, size("standby")
        if kind in ("bar_screen", "grit_removal"):
            yield "peak flow", peak, size("capacity")

    def _final_tanks(self, unit: str) -> Iterator[Check]:
        area, count, depth, index = (
            self.value(f"{unit}.clarifier.{name}")
            for name in ("area", "count", "depth", "sludge_volume_index")
        )
        conditions = self.result["details"]["conditions"]
        mlss = max(self.value(f"{unit}.mlss", each) for each in conditions) / 1000
        peak, ratio = self.fed(unit, "peak_hour"), self.value(f"{unit}.return_ratio", "peak_hour")
        rise = peak / area / 24
        yield "two clarifiers", 2 if self.flow > 380 else 1, count
        yield "return pumps", ratio * peak, self.value(f"{unit}.return_pump.capacity")
        if self.dwa:
            floor, settled = 1000 / index * 2 ** (1 / 3), mlss * index
            yield "peak overflow", rise, 1.6
            yield "sludge volume loading", rise * settled, 500
            yield "return ratio", ratio, 0.75
            yield "mixed liquor", mlss, ratio * 0.7 * floor / (1 + ratio)
            zones = 500 / (1000 - settled) + settled / 1100 + mlss * 2 / floor
            yield "depth", max(3, 0.5 + rise * (1 + ratio) * zones), depth
            return
        nitrifies = self._nitrifies(unit)
        dosed = "phosphorus_removal" in self.result["details"]["units"].values()
        yield "depth", 3.7, depth
        yield "peak overflow", 24 * rise, 36.7 if dosed else 40.75 if nitrifies else 48.8
        yield "solids loading", rise * (1 + ratio) * mlss, 7.1 if nitrifies else 8.1
        yield "settling", rise, 0.8 * 6.5 * math.exp(-(0.1646 + 0.001586 * index) * mlss)
        if self.flow > 380:
            yield "one clarifier out", 0.75 * peak, 48.8 * area * (1 - 1 / count)

    def _nitrifies(self, unit: str) -> bool:
        return bool(self.result["details"]["options"].get(f"{unit}.nitrification", True))

    def _oxygen(self, unit: str) -> Iterator[Check]:
        """The duty blowers' oxygen at 2 mg/L, by the textbook's correction to the field."""
        if f"{unit}.aeration.capacity" not in self.result["values"]:
            return

        def air(name: str) -> float:
            return self.value(f"{unit}.aeration.{name}", "max_month")

        yield "a standby blower", 1, air("standby")
        if self.dwa:
            yield from self._a131(unit)
            return
        degrees = self.value(f"{unit}.feed.temperature", "max_month")
        submerged = self.value(f"{unit}.depth") - air("height")
        saturation = (
            14.652 - 0.41022 * degrees + 0.007991 * degrees**2 - 7.7774e-5 * degrees**3
        ) * (air("inlet_pressure") / 101.325 + 0.4 * submerged / 10.33)
        drive = (0.95 * saturation - 2) / (9.09 * (1 + 0.4 * submerged / 10.33))
        field = air("alpha") * air("fouling") * drive * 1.024 ** (degrees - 20)
        supplied = 1440 * air("capacity") * OXYGEN_IN_AIR * air("sote") / 100 * field
        needed = 1.1 * self.fed(unit, "peak_hour", "bod")
        needed += 4.6 * self.fed(unit, "peak_hour", "tkn") * self._nitrifies(unit)
        # The cubic for saturation is good to about 1 %, and to 4 % at 35 degC.
        yield "peak oxygen", needed, (1.02 if degrees < 25 else 1.06) * supplied

    def _a131(self, unit: str) -> Iterator[Check]:
        if not self._nitrifies(unit):
            return
        cod, vss, tss = (self.fed(unit, "max_month", name) for name in ("cod", "vss", "tss"))
        degrees = self.value(f"{unit}.feed.temperature", "max_month")
        volumes = {
            zone: self.result["values"].get(f"{unit}.{zone}_volume", {"value": 0})["value"]
            for zone in ("total", "anaerobic", "anoxic", "post_anoxic", "return_anoxic")
        }
        if self.result["case"]["units"][unit].get("clarifier", {}).get("in_basin"):
            volumes["total"] -= self.value(f"{unit}.clarifier.volume")
        volumes["total"] -= volumes["anaerobic"]
        share = sum(each for zone, each in volumes.items() if "anoxic" in zone) / volumes["total"]
        if volumes["anoxic"]:
            yield "anoxic share", 0.2, share
        factor = 2.1 - 0.6 * min(max((cod - 2400) / 9600, 0), 1)
        age = factor * 3.4 * 1.103 ** (15 - degrees) / (1 - share)
        decay, inert = 0.17 * age * 1.072 ** (degrees - 15), 0.48 * vss
        living = 0.67 * (0.95 * cod - inert) / (1 + decay)
        sludge = inert / 1.33 + living * (1 + 0.2 * decay) / (0.92 * 1.42) + tss - vss
        held = volumes["total"] * self.value(f"{unit}.mlss", "max_month") / 1000
        # Bought carbon and the standard's own figure for precipitate move the sludge a little.
        exact = "phosphorus_removal" not in self.result["details"]["units"].values()
        yield "sludge held", age * sludge, held * (1.005 if exact else 1.1)

"""A reactor that was sized by textbook rules, as kinetic tanks with the same volumes and flows."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ....flowsheet import Input, Operation, Unit
from ....flowsheet.contract.rebuild import Piece, Pipe, Rebuild, Regulator, Solved
from ....flowsheet.control import FlowControl, NitrateControl, Paced, Wasting
from ....flowsheet.quantities.quantity import si
from ...conveyance.recycle_pump import RecyclePump
from ...separation.clarifier import Clarifier
from ...separation.layered_clarifier import LayeredClarifier
from .asm2d import Asm2dMakeup
from .tank import Asm1Tank, Asm2dTank, Tank

_OPEN = (None, None)
_NO_RECYCLE = 1e-6
_AERATED = ("aerobic", "reaeration")
_NITRATE_SET_POINT = si("1 mg/L")
_FLOCCULANT = si("50 m3/kg")
"""Solids above those that the design lets escape settle at once, however dilute they are."""


class Junction(Unit):
    """Where streams meet or part. It may say how much of the ready COD is fatty acids."""

    acid_share = Input("%", "Share of the ready COD that is fatty acids")

    def operate(self, op: Operation) -> None:
        known = self.given("acid_share")
        acids = {"acid_cod": self.acid_share * op.inlet.load("ready_cod")} if known else {}
        op.outlet(op.inlet.changed(**acids))


class Circulation(Junction):
    """A flow that is recorded, and that has no pump of its own."""

    def operate(self, op: Operation) -> None:
        super().operate(op)
        op.trace("flow", self.flow, "m3/d", "Flow")


@dataclass(frozen=True)
class Train:
    """One tank for each of those `zones` that is built, in order, and then a clarifier.

    An internal recycle runs from the aerobic zone to the anoxic one: the design's, or else the
    `circulation` of a loop, over the inflow. Sludge `returns_to` a zone, the first unless named,
    and bought carbon is fed to `carbon_to`.
    """

    zones: tuple[str, ...]
    separator: str = "clarifier"
    returns_to: str = ""
    carbon_to: str = ""
    circulation: float = 0.0
    tank: type[Tank] = Asm1Tank

    def __call__(self, solved: Solved) -> Rebuild:
        return _Rebuilding(self, solved).rebuild()


class _Rebuilding:
    def __init__(self, train: Train, solved: Solved) -> None:
        self.train, self.solved, self.values = train, solved, solved.values
        self.line = [zone for zone in train.zones if f"{zone}_volume" in self.values]
        # The return may have a zone of its own, off the line.
        self.zones = list(dict.fromkeys((*self.line, *filter(None, [train.returns_to]))))
        self.inflow = self.values["flow"]
        self.pieces: dict[str, Piece] = {}
        self.flows: dict[tuple[str, str], tuple[float, Regulator | None]] = {}
        """Between pieces, at rest."""

    def rebuild(self) -> Rebuild:
        values, train = self.values, self.train
        acids = {"acid_share": values["storers.vfa_share"]} if "storers.vfa_share" in values else {}
        self.pieces["inlet"] = Piece(Junction, acids)
        self.pieces |= {zone: self._tank(zone) for zone in self.zones}
        self._recycle()
        self._return_and_waste()
        self._run_forward()
        leaving: dict[str, float] = defaultdict(float)
        for (source, _), (flow, _) in self.flows.items():
            leaving[source] += flow
        pipes = [Pipe(a, b, flow / leaving[a], how) for (a, b), (flow, how) in self.flows.items()]

        demand = "net_oxygen_demand" if "net_oxygen_demand" in values else "oxygen_demand"
        compared = {
            "mlss": ["aerobic.mlss"],
            demand: [f"{zone}.oxygen_demand" for zone in self.zones if zone in _AERATED],
            "alkali.dose": ["aerobic.alkali.dose"],
        }
        feeds = {}
        if train.carbon_to:
            feeds[train.carbon_to] = {"ready_cod": values["carbon_dose"] * self.inflow}
        if "acid_dose" in values:
            bought = values["acid_dose"] * self.inflow
            feeds["anaerobic"] = {"ready_cod": bought, "acid_cod": bought}
        others = (f"{train.separator}.{name}" for name in ("scour_power", "permeate_pump.power"))
        power = sum(values.get(path, 0.0) for path in others)
        outlets = {"outlet": "clarifier", "waste": "waste"}
        return Rebuild(
            train.tank.kinetics.part.title, self.pieces, pipes, outlets, compared, feeds, power
        )

    def _recycle(self) -> None:
        values, flow = self.values, self.inflow
        ratio = values.get("internal_recycle", self.train.circulation)
        most = values.get("recycle_pump.capacity", ratio * flow)
        if (
            "anoxic" in self.line
            and (most if self.solved.in_time else ratio * flow) > _NO_RECYCLE * flow
        ):
            numbers = {"set_point": values.get("anoxic_nitrate", _NITRATE_SET_POINT)}
            senses = {"nitrate": ["anoxic.nitrate"], "volume": ["anoxic.volume"]}
            rate = max(ratio, _NO_RECYCLE) * flow
            how = Regulator(NitrateControl, numbers | {"flow": rate, "capacity": most}, senses)
            self._pump("recycle", "recycle_pump", "aerobic", "anoxic", how)
        if "anaerobic_recycle" in values:
            how = Regulator(FlowControl, {"flow": values["anaerobic_recycle"] * flow}, {})
            self._pump("anaerobic_recycle", "anaerobic_pump", "anoxic", "anaerobic", how)

    def _pump(self, name: str, pump: str, source: str, target: str, how: Regulator) -> None:
        pumped = f"{pump}.head" in self.values
        self.pieces[name] = (
            Piece(RecyclePump, self._equipment(pump, "pump")) if pumped else Piece(Circulation)
        )
        self.flows[source, name] = how.numbers["flow"], how
        self.flows[name, target] = how.numbers["flow"], None

    def _return_and_waste(self) -> None:
        values = self.values
        returned, wasted = values["return_ratio"] * self.inflow, values["waste_flow"]
        most = max(values["return_pump.capacity"] - wasted, returned)
        numbers = {"flow": returned, "ratio": values["return_ratio"], "capacity": most}
        back = self.train.returns_to or self.line[0]
        self.flows["clarifier.underflow", "return"] = (
            returned,
            Regulator(Paced, numbers, {"inflow": ["inlet.flow"]}),
        )
        self.flows["return", back] = returned, None
        if back not in self.line:
            self.flows[back, self.line[0]] = returned, None

        from_liquor = self.solved.options.get("waste_from") == "mixed_liquor"
        numbers = {"flow": wasted, "age": values["srt"], "capacity": values["return_pump.capacity"]}
        senses = {"solids": ["aerobic.solids"], "escaped": ["clarifier.escaped"]}
        source = self.line[-1] if from_liquor else "clarifier.underflow"
        self.flows[source, "waste"] = wasted, Regulator(Wasting, numbers, senses)
        drawn = returned + (0.0 if from_liquor else wasted)
        self.pieces["clarifier"] = self._clarifier(drawn / (self.inflow - wasted + drawn))
        self.pieces |= {"return": Piece(Circulation), "waste": Piece(Circulation)}

    def _run_forward(self) -> None:
        """Each zone passes on all that it receives, but for what is pumped from it."""
        self.flows["inlet", self.line[0]] = self.inflow, None
        for zone, following in pairwise((*self.line, "clarifier")):
            gained = sum(flow for (_, to), (flow, _) in self.flows.items() if to == zone)
            pumped = sum(flow for (start, _), (flow, _) in self.flows.items() if start == zone)
            self.flows[zone, following] = gained - pumped, None

    def _clarifier(self, underflow_share: float) -> Piece:
        values, part = self.values, self.train.separator
        # The design's own criteria have judged the separator; here it only has to split.
        rates = ("tank.overflow_rate", "tank.solids_loading", "tank.underflow_tss")
        numbers: dict[str, Any] = dict.fromkeys(rates, _OPEN) | {
            "tank.area": values[f"{part}.area"] * self._in_service,
            "underflow_share": underflow_share,
            **self._equipment("return_pump", "pump"),
        }
        clear = values[f"{part}.effluent_tss"]
        if not (self.solved.in_time and f"{part}.depth" in values):
            return Piece(Clarifier, numbers | {"tank.effluent_tss": clear})
        numbers |= {"tank.depth": values[f"{part}.depth"], "flocculant": _FLOCCULANT}
        numbers["unsettleable"] = clear / values["mlss"]
        if f"{part}.hindrance" in values:
            numbers["velocity"] = values[f"{part}.settling_velocity"]
            numbers["hindered"] = values[f"{part}.hindrance"]
        return Piece(LayeredClarifier, numbers | {"blanket_tss": values["mlss"]})

    @property
    def _in_service(self) -> float:
        return 1 - self.values.get("out_of_service", 0.0) / self.values["trains"]

    def _equipment(self, part: str, name: str = "") -> dict[str, float]:
        """A part as it was bought, under a piece's `name` for it. At rest it may be any size."""
        solved, prefix = self.solved, f"{part}."
        own = (path for path in solved.built if path.startswith(prefix) and solved.in_time)
        return {f"{name or part}.{p.removeprefix(prefix)}": self.values[p] for p in own}

    def _tank(self, zone: str) -> Piece:
        values, aerated = self.values, zone in _AERATED
        numbers: dict[str, Any] = dict.fromkeys(("hrt", "mlss", "alkalinity"), _OPEN)
        numbers |= {"volume": self._in_service * values[f"{zone}_volume"], **self._constants()}
        options = {"aerated": aerated, "dosed": zone == "aerobic"}
        if aerated:
            numbers |= {"do": values["do"], "aeration.coverage": _OPEN} | self._aeration(zone)
            own = self.solved.options.items() if self.solved.in_time else ()
            options |= {
                path: word for path, word in own if path.startswith(("aeration.", "alkali."))
            }
        else:
            numbers |= self._equipment("mixer")
        if zone == self.train.carbon_to:
            # Methanol's yield is far below that of sewage, so it reduces more nitrate.
            grown = values["carbon_yield"] * values["kinetics.biomass_cod"]
            numbers["kinetics.heterotroph_yield"] = max(grown, 0.01)
        if zone == "aerobic":
            # The model assumes a neutral pH, so at rest it may take more alkali, and says so.
            dose = values.get("alkali.dose", 0.0)
            numbers["alkali.dose"] = dose if self.solved.in_time else (dose, None)
            numbers |= self._equipment("alkali")
            if "alkali.residual" in values:
                numbers["alkali.residual"] = values["alkali.residual"]
        return Piece(self.train.tank, numbers, options)

    def _aeration(self, zone: str) -> dict[str, Any]:
        """The aerated zones share the machines by their volumes."""
        values, numbers = self.values, dict[str, Any](self._equipment("aeration"))
        if not numbers:
            return {}
        share = values[f"{zone}_volume"] / sum(values.get(f"{z}_volume", 0.0) for z in _AERATED)
        numbers |= {"depth": values["depth"], "aeration.alpha": values["aeration.alpha"]}
        if "aeration.capacity" in numbers:
            numbers["aeration.capacity"] *= share
        else:
            numbers["aeration.per_tank"] *= share * values["trains"] * self._in_service
        return numbers

    def _constants(self) -> dict[str, float]:
        """The nitrifier constants that the case gave, which mean the same in all the models."""
        values, given, found = self.values, self.solved.given, {}
        for name in ("nitrifier_growth", "nitrifier_decay", "ammonia_half_saturation"):
            path, corrected = f"kinetics.{name}", f"kinetics.corrected_{name}"
            if path in given and corrected in values:
                found[path] = values[corrected]
                found |= {f"{path}_theta": 1.0} if name.startswith("nitrifier") else {}
        if (path := "kinetics.oxygen_half_saturation") in given:
            found[path] = values[path]
        return found | (self._leaner() if self.train.tank is Asm2dTank else {})

    def _leaner(self) -> dict[str, float]:
        """ASM2d's fractions may hold no more N and P than the feed's organic matter does."""
        feed, found = self.solved.feed, {}
        cod = {
            "fermentable": feed.get("ready_cod", 0.0),
            "slow": feed.get("slow_cod", 0.0) + feed.get("colloidal_cod", 0.0),
            "inert": feed.get("inert_cod", 0.0),
        }
        organic = {
            "n": ("soluble_organic_n", "particulate_organic_n", "bound_n"),
            "p": ("bound_p",),
        }
        for element, forms in organic.items():
            usual = {kind: getattr(Asm2dMakeup, f"{kind}_{element}").default for kind in cod}
            implied = sum(usual[kind] * cod[kind] for kind in cod)
            share = min(1.0, sum(feed.get(form, 0.0) for form in forms) / implied)
            found |= {f"kinetics.{kind}_{element}": share * usual[kind] for kind in cod}
        return found

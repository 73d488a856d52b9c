"""The reactor of DWA-A 131, worked out beside the design so that its rules can check the tanks."""

from __future__ import annotations

from collections.abc import Mapping

from ...flowsheet import Constant, Expr, Input, Option, Output, Part
from ...flowsheet.maths import interpolate, is_zero, smooth_max, total
from ..properties import KELVIN

_SOURCE = "DWA-A 131, at second hand"
_DAY = Constant("1 d")
_ORGANIC_N = Constant("2 mg/L", "organic N in the effluent")
# Solids that a mass of precipitated phosphorus brings with it in a stream, apart from the floc.
_BOUND_PHOSPHATE = 80 / 30.97
_UNCOUNTED = ("settling", "anaerobic")
_Table = dict[float, float]
# Peak factors on oxygen by sludge age: for carbon, and for nitrogen in small and large plants.
_CARBON: _Table = {4: 1.3, 6: 1.25, 8: 1.2, 10: 1.2, 15: 1.15, 25: 1.1}
_SMALL: dict[str, _Table] = {
    "2016": {10: 2.4, 15: 2.0, 25: 1.5},
    "2000": {10: 2.5, 15: 2.0, 25: 1.5},
}
_LARGE: _Table = {8: 2.0, 10: 1.8, 15: 1.5}
# The load that tells a small plant from a large one, in kg/d, and their factors on the sludge age.
_SIZES = {"2016": ("cod", 2400, 12000, 2.1, 1.5), "2000": ("bod", 1200, 6000, 1.8, 1.45)}
# The edition of 2000: nitrate N per BOD that a pre-anoxic zone of each share can reduce.
_PER_BOD = {0.0: 0.0, 0.2: 0.11, 0.3: 0.13, 0.4: 0.14, 0.5: 0.15}


class A131(Part):
    """The German standard's sludge age, volume, denitrification and oxygen, for these tanks.

    They are results only. The standards `dwa` and `dwa_2000` hold the design to them.
    """

    edition = Option("none", "That of 2016 works from COD, and 2000's from BOD", ("none", *_SIZES))
    plant_size = Input("%", "How far it lies from a small plant towards a large one", _SOURCE)
    nitrate = Input("mg/L", "Nitrate N to be left", "the design's own")
    precipitated = Input("kg/d", "Phosphorus precipitated", "that which the feed brings")

    anoxic_share = Output("%", "Anoxic share of the volume")
    aerobic_age = Output("d", "Aerobic sludge age needed")
    total_age = Output("d", "Whole sludge age needed")
    sludge = Output("kg/d", "Solids made at that age")
    built_volume = Output("m3", "Volume of the anoxic and aerobic zones")
    volume = Output("m3", "Volume needed")
    denitrified = Output("mg/L", "Nitrate N to be reduced", within=(None, None))
    denitrifiable = Output("mg/L", "Nitrate N that the pre-anoxic zone can reduce")
    carbon_oxygen = Output("kg/d", "Oxygen for the carbon")
    nitrogen_oxygen = Output("kg/d", "Oxygen for nitrification")
    peak_oxygen = Output("kg/h", "Oxygen in the peak hour, with both peak factors at once")

    def size(
        self, zones: Mapping[str, Expr], mlss: Expr, nitrifies: bool, nitrate: Expr, stored: Expr
    ) -> None:
        """`nitrate` is what a pre-anoxic zone leaves, or None where there is none. `stored` is the
        load of phosphorus that is removed biologically."""
        op, feed = self.op, self.op.inlet
        measure, small, large, most, least = _SIZES[self.edition]
        load = feed.load(measure) / Constant(f"{large - small} kg/d") - small / (large - small)
        op.compute("plant_size", interpolate(load, {0.0: 0.0, 1.0: 1.0}))
        self.built_volume = total(each for zone, each in zones.items() if zone not in _UNCOUNTED)
        anoxic = total(each for zone, each in zones.items() if "anoxic" in zone)
        self.anoxic_share = 0.0 if is_zero(anoxic) else anoxic / self.built_volume
        colder = (Constant("15 degC") - op.temperature) / KELVIN
        factor = most + (least - most) * self.plant_size
        age = factor * Constant("3.4 d") * 1.103**colder
        self.aerobic_age = age if nitrifies else (5 - self.plant_size) * _DAY
        self.total_age = self.aerobic_age / (1 - self.anoxic_share)
        decay = 0.17 * self.total_age / _DAY * 1.072**-colder
        decay = op.let("decay", decay, "", "Decay over the sludge age", _SOURCE)

        op.compute("precipitated", feed.load("mineral_p"))
        solids = (
            feed.load("tss") - feed.load("metal_floc") - _BOUND_PHOSPHATE * feed.load("mineral_p")
        )
        share = zones.get("anoxic", 0.0) / self.built_volume
        by_edition = self._by_cod if self.edition == "2016" else self._by_bod
        made, taken, credit = by_edition(solids, decay, None if nitrate is None else share)
        self.sludge = total((made, 6.8 * self.precipitated, 3 * stored))
        self.volume = self.total_age * self.sludge / mlss

        age, carbon = self.total_age / _DAY, self.carbon_oxygen
        spare = feed.load("tn") - _ORGANIC_N * feed.flow - taken
        if nitrate is not None:
            op.compute("nitrate", nitrate)
            self.denitrified = spare / feed.flow - self.nitrate
            carbon = carbon - credit * self.denitrified * feed.flow
        peak = interpolate(age, _CARBON) * carbon
        if nitrifies:
            trace = Constant("0.01 mg/L") * feed.flow
            self.nitrogen_oxygen = 4.3 * smooth_max(spare - feed.load("nitrate"), 0, trace)
            ends = interpolate(age, _SMALL[self.edition]), interpolate(age, _LARGE)
            peak += (ends[0] + (ends[1] - ends[0]) * self.plant_size) * self.nitrogen_oxygen
        self.peak_oxygen = peak

    def _by_cod(self, solids: Expr, decay: Expr, share: Expr) -> tuple[Expr, Expr, float]:
        """Gives the solids made, the nitrogen that they take, and the oxygen that nitrate saves."""
        op, feed = self.op, self.op.inlet
        inert = op.let("inert", 0.3 * 1.6 * feed.load("vss"), "kg/d", "Inert solids, as COD")
        food = op.let("food", 0.95 * feed.load("cod") - inert, "kg/d", "Degradable COD", _SOURCE)
        living = op.let("living", 0.67 * food / (1 + decay), "kg/d", "Biomass, as COD", _SOURCE)
        debris = op.let("debris", 0.2 * decay * living, "kg/d", "Debris, as COD", _SOURCE)
        self.carbon_oxygen = food - living - debris
        if share is not None:
            ready = 0.2 * food * (1 - 0.67)
            anoxic = 0.75 * (ready + (self.carbon_oxygen - ready) * (share**2 + 1e-12) ** 0.34)
            self.denitrifiable = anoxic / (2.86 * feed.flow)
        made = inert / 1.33 + (living + debris) / (0.92 * 1.42) + solids - feed.load("vss")
        return made, 0.07 * living + 0.03 * (debris + inert), 2.86

    def _by_bod(self, solids: Expr, decay: Expr, share: Expr) -> tuple[Expr, Expr, float]:
        feed, decayed = self.op.inlet, decay / (1 + decay) / 0.17
        bod = feed.load("bod")
        self.carbon_oxygen = bod * (0.56 + 0.15 * decayed)
        if share is not None:
            self.denitrifiable = interpolate(share, _PER_BOD) * bod / feed.flow
        return bod * (0.75 - 0.102 * decayed) + 0.6 * solids, 0.05 * bod, 2.9

"""An influent, typed as a laboratory reports it."""

from __future__ import annotations

from ...flowsheet import ASSUMED, Expr, Input, Operation, Option, Output, Stream
from ...flowsheet.contract.feed import Feed
from ...flowsheet.contract.fields import Field
from ...flowsheet.maths import Constant, largest, smallest
from ..sources import METCALF_EDDY

# Keeps a share of nothing at zero: a water may have no solids, or no COD.
_TRACE = Constant("1e-12 mg/L")

PARTS_OF = (
    ("bod", "cod"),
    ("scod", "cod"),
    ("sbod", "bod"),
    ("sbod", "scod"),
    ("rbcod", "scod"),
    ("vss", "tss"),
    ("nbvss", "vss"),
    ("nh4_n", "tkn"),
    ("inert_n", "tkn"),
    ("stkn", "tkn"),
    ("nh4_n", "stkn"),
    ("po4_p", "tp"),
    ("sbod", "cod"),
    ("rbcod", "cod"),
    ("nbvss", "tss"),
)
_AS_GIVEN = {
    "no3_n": "nitrate",
    "grease": "grease",
    "sulfide": "sulfide",
    "tds": "dissolved_solids",
    "do": "oxygen",
}


def _lab(meaning: str, rule: str = "") -> Input:
    return Input("mg/L", meaning, f"{ASSUMED}: {rule}" if rule else "")


class Influent(Feed):
    """Water that enters the plant, as a laboratory reports it.

    Give what was measured. With a BOD or COD it is a sewage, and what is missing follows from
    typical ratios; without them it carries only what is listed.
    """

    type_name = "influent"
    main_fields = (
        "bod",
        "cod",
        "tss",
        "tkn",
        "nh4_n",
        "tp",
        "alkalinity",
        "max_month",
        "peak_hour",
    )
    undiluted = ("alkalinity", "tds", "do", "no3_n")

    days = Input(
        "d/wk",
        "Days on which it flows, at `flow`; all seven unless given",
        within=("0.5 d/wk", "7 d/wk"),
    )
    bod = _lab("BOD5", "COD / 2.1")
    cod = _lab("COD", "2.1 BOD")
    sbod = _lab("Soluble BOD5", "in step with the soluble biodegradable COD")
    scod = _lab("Soluble COD", "half the biodegradable and 26 % of the inert COD")
    rbcod = _lab("Readily biodegradable COD", "70 % of the soluble biodegradable COD")
    tss = _lab("Total suspended solids", "VSS / 0.85, or else equal to the BOD")
    vss = _lab("Volatile suspended solids", "85 % of the TSS")
    nbvss = _lab("Non-biodegradable VSS", "the inert share of the particulate COD")
    tkn = _lab("Total Kjeldahl nitrogen", "ammonia / 0.7, or else 18 % of the BOD")
    nh4_n = _lab("Ammonia nitrogen", "70 % of the TKN")
    stkn = _lab("Soluble TKN; without it, organic N is as soluble as the COD")
    inert_n = _lab("Soluble inert organic nitrogen", "3 % of the TKN")
    no3_n = _lab("Nitrate nitrogen")
    tp = _lab("Total phosphorus", "phosphate / 0.65, or else 3 % of the BOD")
    po4_p = _lab("Orthophosphate phosphorus", "65 % of the TP")
    alkalinity = Input("200 mg/L", "Alkalinity as CaCO3")
    grease = _lab("Fat, oil and grease")
    sulfide = _lab("Sulfide")
    tds = _lab("Total dissolved solids")
    do = _lab("Dissolved oxygen")
    bcod_per_bod = Input(1.6, "Biodegradable COD per BOD5", METCALF_EDDY, within=(1, None))
    records = Option("", "A file of plant records that gives the values left out", ())
    source = Option("", "Where the values come from", ())
    bcod = Output("mg/L", "Biodegradable COD; from the BOD unless given")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        return super().declare(contaminants) | {name: _lab(name) for name in contaminants}

    def operate(self, op: Operation) -> None:
        sewage = self.has("bod", "cod", "sbod", "scod", "rbcod")
        self._check(op)
        if self.given("days"):
            op.run_on(self.days)
        found: dict[str, Expr] = {}
        if sewage:
            self._oxygen_demands(op)
        if sewage or self.has("tss", "vss", "nbvss"):
            self._solids(op, sewage)
            found |= self._organics(op) if sewage else {}
            op.default("nbvss", self.vss * _inert_share(found) if sewage else self.vss)
            found["inert_vss"] = self.nbvss
            found["degradable_vss"] = self.vss - self.nbvss
            found["fixed_solids"] = self.tss - self.vss
        if sewage or self.has("tkn", "stkn", "nh4_n", "inert_n"):
            found |= self._nitrogen(op, sewage)
        if sewage or self.has("tp", "po4_p"):
            found |= self._phosphorus(op, sewage)
        if sewage or self.has("alkalinity", "tkn", "nh4_n"):
            found["alkalinity"] = self.alkalinity
        listed = _AS_GIVEN | {name: name for name in op.contaminants}
        found |= {component: self[name] for name, component in listed.items() if self.given(name)}

        temperature = self.warmth(op.site.temperature)
        op.outlet(Stream(self.flow, {k: self.flow * c for k, c in found.items()}, temperature))

    def has(self, *names: str) -> bool:
        return any(map(self.given, names))

    def _at_least(self, estimate: Expr, *parts: str) -> Expr:
        """An estimate of a whole, raised if need be to hold the parts that were measured."""
        measured = [self[part] for part in parts if self.given(part)]
        return largest(estimate, *measured) if measured else estimate

    def _oxygen_demands(self, op: Operation) -> None:
        if not self.has("bod", "cod"):
            per_part = {"scod": 1 / 0.44, "sbod": 4.2, "rbcod": 3.75}
            part = next(name for name in per_part if self.given(name))
            op.default("cod", self._at_least(per_part[part] * self[part], *per_part))
        elif not self.given("cod"):
            op.default("cod", self._at_least(2.1 * self.bod, "scod", "rbcod"))
        op.default("bod", self._at_least(self.cod / 2.1, "sbod"))
        op.take("bcod", lambda: smallest(self.bcod_per_bod * self.bod, self.cod))
        if op.typed("bcod"):
            outside = (
                largest(self.bod - self.bcod, self.bcod - self.cod) >= 1e-9 * self.cod + _TRACE
            )
            text = "{} is not between the BOD ({}) and the COD ({}); check all three"
            op.refuse("bcod", outside, text, self.bcod, self.bod, self.cod)
            return
        op.warn(
            self.cod <= 0.999 * self.bcod_per_bod * self.bod - _TRACE,
            "the COD ({}) is less than the BOD ({}) implies, so all of it counts as "
            "biodegradable; check both values",
            self.cod,
            self.bod,
        )

    def _solids(self, op: Operation, sewage: bool) -> None:
        if self.given("vss"):
            op.default("tss", self.vss / 0.85)
        elif not self.given("tss"):
            op.default("tss", self._at_least(self.bod, "nbvss") if sewage else self.nbvss / 0.85)
        op.default("vss", smallest(self._at_least(0.85 * self.tss, "nbvss"), self.tss))

    def _organics(self, op: Operation) -> dict[str, Expr]:
        inert = self.cod - self.bcod
        if self.given("sbod"):
            guess = self.bcod * self.sbod / (self.bod + _TRACE)
        else:
            guess = smallest(self._at_least(0.5 * self.bcod, "rbcod"), self.bcod)
        # No solids hold more than about 2.8 g COD per g, so the rest must be soluble.
        soluble = largest(guess + 0.26 * inert, self.cod - 2.8 * self.vss)
        op.default("scod", self._at_least(soluble, "rbcod"))
        if not self.given("sbod"):
            guess = self._at_least(self.scod - 0.26 * inert, "rbcod")
        degradable = smallest(largest(guess, self.scod - inert, 0.0), self.scod, self.bcod)
        degradable = op.let("soluble_bcod", degradable, "mg/L", "Soluble biodegradable COD")
        op.compute("sbod", self.bod * degradable / (self.bcod + _TRACE))
        op.default("rbcod", 0.7 * degradable)
        if self.given("rbcod"):
            op.refuse(
                "rbcod",
                self.rbcod >= (1 + 1e-9) * degradable + _TRACE,
                "{} is above the soluble biodegradable COD ({}) that the other values imply; "
                "lower it, or raise bod, sbod or scod",
                self.rbcod,
                degradable,
            )
        return {
            "ready_cod": self.rbcod,
            "colloidal_cod": degradable - self.rbcod,
            "inert_soluble_cod": self.scod - degradable,
            "slow_cod": self.bcod - degradable,
            "inert_cod": inert - (self.scod - degradable),
            "soluble_bod": self.sbod,
            "particulate_bod": self.bod - self.sbod,
        }

    def _nitrogen(self, op: Operation, sewage: bool) -> dict[str, Expr]:
        if self.given("stkn"):
            op.default("tkn", self.stkn / 0.85 if sewage else self.stkn)
        elif self.given("nh4_n"):
            op.default("tkn", self.nh4_n / 0.7 if sewage else self.nh4_n)
        elif not self.given("tkn"):
            op.default("tkn", self._at_least(0.18 * self.bod if sewage else 0.0, "inert_n"))
        dissolved = self.stkn if self.given("stkn") else self.tkn
        room = dissolved - self.inert_n if self.given("inert_n") else dissolved
        op.default("nh4_n", smallest(0.7 * self.tkn, room))
        op.default("inert_n", smallest(0.03 * self.tkn, dissolved - self.nh4_n))
        if self.given("inert_n") and self.given("nh4_n"):
            op.refuse(
                "inert_n",
                self.inert_n + self.nh4_n >= (1 + 1e-9) * dissolved + _TRACE,
                "{} and the ammonia ({}) add up to more than the TKN ({}); lower one of them",
                self.inert_n,
                self.nh4_n,
                dissolved,
            )
        organic = self.tkn - self.nh4_n - self.inert_n
        soluble = self.scod / (self.cod + _TRACE) if sewage else 1.0
        if self.given("stkn"):
            soluble = 1 - (self.tkn - self.stkn) / (organic + _TRACE)
        return {
            "ammonia": self.nh4_n,
            "inert_soluble_n": self.inert_n,
            "soluble_organic_n": organic * soluble,
            "particulate_organic_n": organic * (1 - soluble),
        }

    def _phosphorus(self, op: Operation, sewage: bool) -> dict[str, Expr]:
        if self.given("po4_p"):
            op.default("tp", self.po4_p / 0.65 if sewage else self.po4_p)
        elif sewage:
            op.default("tp", 0.03 * self.bod)
        op.default("po4_p", 0.65 * self.tp if sewage else self.tp)
        return {"phosphate": self.po4_p, "bound_p": self.tp - self.po4_p}

    def _check(self, op: Operation) -> None:
        for part, whole in PARTS_OF:
            if self.given(part) and self.given(whole):
                op.refuse(
                    part,
                    self[part] >= (1 + 1e-9) * self[whole] + _TRACE,
                    f"{{}} is above the {whole} ({{}}), of which it is a part; check both values",
                    self[part],
                    self[whole],
                )


def _inert_share(found: dict[str, Expr]) -> Expr:
    return found["inert_cod"] / (found["inert_cod"] + found["slow_cod"] + _TRACE)

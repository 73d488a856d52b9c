"""The layered secondary clarifier of Takacs, Patry and Nolasco (1991)."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Input, Operation, Option, Output, Stream
from ...flowsheet.components import PARTICULATE
from ...flowsheet.contract.fields import Field
from ...flowsheet.maths import exp, smooth_min, switch, total
from ..biological.asm.asm1 import BSM1
from .clarifier import Clarifier

MOST_LAYERS = 30
_CORNER = 0.005
"""The width over which the lesser of two fluxes, or velocities, is rounded, as a share."""
_SHARPNESS = 12


class LayeredClarifier(Clarifier):
    """A secondary clarifier in layers (Takacs), which works out the solids in its overflow.

    Nothing reacts in it. The underflow goes wherever its streams lead.
    """

    type_name = "layered_clarifier"
    dynamic = True
    main_fields = ("underflow_share", "layers", "feed_layer")

    layers = Option(10, "Layers of equal depth", range(3, MOST_LAYERS + 1))
    feed_layer = Option(5, "The layer that is fed, counted from the top", range(1, MOST_LAYERS))
    velocity = Input("474 m/d", "Vesilind's settling velocity (v0)", BSM1, positive=True)
    greatest_velocity = Input("250 m/d", "Greatest settling velocity (v0')", BSM1, positive=True)
    hindered = Input("0.576 m3/kg", "Hindered settling parameter (r_h)", BSM1, positive=True)
    flocculant = Input("2.86 m3/kg", "Dilute settling parameter (r_p)", BSM1, positive=True)
    unsettleable = Input("0.228 %", "Share of the solids fed that never settles (f_ns)", BSM1)
    blanket_tss = Input("3000 mg/L", "Solids that count as blanket (X_t)", BSM1, positive=True)

    effluent_tss = Output("mg/L", "Solids in the overflow", headline=True)
    blanket = Output("m", "Depth of the sludge blanket")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        layers = range(1, MOST_LAYERS + 1)
        solids = {f"layer_{n}": Output("mg/L", f"Solids in layer {n} from the top") for n in layers}
        return super().declare(contaminants) | solids

    def escaping(self, op: Operation, overflow: Expr) -> Expr:
        if op.in_peak:
            op.keep("effluent_tss")
            return self.effluent_tss
        text = f"it must be above the floor of {self.layers} layers; lower it, or add layers"
        op.refuse("feed_layer", self.feed_layer >= self.layers, text)
        text = "{} must be above `hindered` ({}), or nothing settles"
        op.refuse(
            "flocculant", self.flocculant <= self.hindered, text, self.flocculant, self.hindered
        )
        area = self.tank.area
        self.up = op.let("rise", overflow / area, "m/d", "Velocity of the water above the feed")
        self.down = op.let("sink", (self.flow - overflow) / area, "m/d", "Velocity below the feed")
        start = Constant("100 mg/L")
        held = [
            op.unknown(f"held_{n + 1}", "mg/L", f"Solids in layer {n + 1}", start)
            for n in range(self.layers)
        ]
        settling = [0.0, *self._fluxes(op, held), 0.0]
        for n, solids in enumerate(held):
            brought, taken = self._with_the_water(held, n, op.inlet.load("tss"))
            sides = total((brought, settling[n])), total((taken, settling[n + 1]))
            op.steady(f"Solids balance of layer {n + 1}", solids, *sides, holdup=self._thickness)
            self[f"layer_{n + 1}"] = solids

        thick = total(switch(solids / self.blanket_tss, _SHARPNESS) for solids in held)
        self.blanket = self.tank.depth * thick / self.layers
        text = "it is overloaded: the sludge blanket has reached the feed, and solids escape at {}"
        self.effluent_tss = held[0]
        op.warn(held[self._fed] >= self.blanket_tss, text, self.effluent_tss)
        op.trace("blanket", self.blanket, "m", "Depth of the sludge blanket")
        depths = [self.tank.depth * (n + 0.5) / self.layers for n in range(self.layers)]
        op.chart("Solids profile", ("Depth", "m"), ("Solids", "mg/L"), depths, {"TSS": held})
        return self.effluent_tss

    @property
    def _fed(self) -> int:
        return min(self.feed_layer, self.layers - 1) - 1

    @property
    def _thickness(self) -> Expr:
        return self.tank.depth / self.layers

    def _with_the_water(self, held: list[Expr], n: int, load: Expr) -> tuple[Expr, Expr]:
        """What the water brings to a layer and takes from it, per area, of a `load` that is fed."""
        if n == self._fed:
            return load / self.tank.area, (self.up + self.down) * held[n]
        speed, neighbour = (self.up, n + 1) if n < self._fed else (self.down, n - 1)
        return speed * held[neighbour], speed * held[n]

    def separate(self, op: Operation, escaped: Expr) -> tuple[Stream, Stream]:
        """In time the layers hold water too. Their solids have the make-up of those now fed."""
        if not op.in_time:
            return super().separate(op, escaped)
        feed, share = op.inlet, self.underflow_share
        drawn = share * self[f"layer_{self.layers}"] / feed.concentration("tss")
        clear, thick = feed.share(1 - share, escaped), feed.share(share, drawn)
        top, bottom = {}, {}
        for name in (name for name in feed.loads if name not in PARTICULATE):
            start, layers = feed.concentration(name), range(1, self.layers + 1)
            held = [op.state(f"held_{n}.{name}", "mg/L", name, start) for n in layers]
            for n, each in enumerate(held):
                brought, taken = self._with_the_water(held, n, feed.loads[name])
                op.changes(each, (brought - taken) / self._thickness)
            top[name], bottom[name] = clear.flow * held[0], thick.flow * held[-1]
        return clear.changed(**top), thick.changed(**bottom)

    def _fluxes(self, op: Operation, held: list[Expr]) -> list[Expr]:
        """The solids that settle out of each layer into the next.

        Takacs takes the lesser of the two layers' own fluxes, which is a tie wherever they are
        alike. Godunov's flux has no tie, and is the same while solids thicken downwards: the lesser
        of what the upper layer can send and the lower can take, each capped at the curve's peak.
        """
        stays = self.unsettleable * op.inlet.concentration("tss")
        stays = op.let("unsettled", stays, "mg/L", "Solids that never settle")
        peak = 1 / self.hindered
        for _ in range(3):
            dilute = exp((self.hindered - self.flocculant) * peak)
            peak = (1 + (self.flocculant * peak - 1) * dilute) / self.hindered
        peak = op.let("peak", peak, "mg/L", "Solids at which the settling flux is greatest")

        def flux(name: str, solids: Expr, meaning: str) -> Expr:
            solids = op.let(f"{name}_at", solids, "mg/L", f"Solids that set the {meaning}")
            free = exp(self.hindered * (stays - solids)) - exp(self.flocculant * (stays - solids))
            cap = self.greatest_velocity
            speed = smooth_min(self.velocity * free, cap, _CORNER * cap)
            return op.let(name, speed * solids, "kg/m2/h", meaning.capitalize(), BSM1)

        beyond = [(1 + (solids / peak) ** _SHARPNESS) ** (1 / _SHARPNESS) for solids in held]
        fluxes = []
        for n in range(1, len(held)):
            sent = flux(f"sent_{n}", held[n - 1] / beyond[n - 1], f"flux that layer {n} can send")
            taken = flux(f"taken_{n}", peak * beyond[n], f"flux that layer {n + 1} can take")
            lesser = smooth_min(sent, taken, _CORNER * sent)
            fluxes.append(op.let(f"flux_{n}", lesser, "kg/m2/h", f"Flux out of layer {n}"))
        return fluxes

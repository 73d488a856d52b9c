"""A granular filter after secondary treatment."""

from __future__ import annotations

from ...flowsheet import Constant, Design, Input, Operation, Output, Size, Stream, Unit, Uses
from ...flowsheet.maths import smallest
from ..equipment.pump import Pump
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from .filter_beds import BACKWASH, CELL, MEDIA

_MOST_WASHED = 0.8


class TertiaryFilter(Unit):
    """Dual-media gravity filters. The more solids they hold, the more water washes them."""

    type_name = "tertiary_filter"
    main_fields = ("capture", "cells")
    outlets = ("outlet", "backwash")
    curves = (CELL, MEDIA, BACKWASH)
    feed_ranges = WARM_AT_MOST | solids_up_to("30 mg/L", "100 mg/L", "the bed blinds")

    capture = Input("85 %", "Share of the solids that is held back")
    cells = Input(4, "Filter cells, of which one is washing", integer=True, within=(2, None))
    holding = Input("4 kg/m2", "Solids that the bed holds between washes", positive=True)
    wash = Input("7 m3/m2", "Water for one wash, per area")
    longest_run = Input("48 h", "Longest time between washes", positive=True)
    least_rate = Input("2.5 m/h", "Least filtration rate worth building for, at the largest flow")
    coliform_removal = Input("0.5 log", "Faecal coliforms removed")
    labour = Labour(4)

    area = Size("m2", "Surface of all cells", positive=True, headline=True)
    pump = Uses(Pump, "Feed pumps", head="2 m")
    wash_pump = Uses(Pump, "Backwash return pumps", head="10 m")

    rate = Output(
        "m/h", "Filtration rate, with one cell out", max="10 m/h", in_peak=(None, "15 m/h")
    )
    run_time = Output("h", "Time between washes", min="12 h", in_peak=("4 h", None))
    backwash = Output("%", "Backwash, as a share of the inflow")

    def design(self, design: Design) -> None:
        cell = self.area / self.cells
        design.occupy(self.area)
        design.buy("Filter cells", CELL, cell, self.cells)
        design.buy("Media", MEDIA, cell, self.cells)
        design.buy("Backwash system", BACKWASH, cell)

    def operate(self, op: Operation) -> None:
        self.filter(op, op.inlet)

    def filter(self, op: Operation, water: Stream) -> None:
        self.rate = self.flow * self.cells / (self.area * (self.cells - 1))
        op.at_fullest("Filtration rate that is of use", self.rate, ">=", self.least_rate)
        held = self.capture * water.load("tss")
        op.start(self.area, self.flow / Constant("6 m/h"))
        op.start(self.area, held * Constant("18 h") / self.holding)
        # A bed is washed when it is full or its run is up, whichever comes first; the two rates
        # are combined as a root of squares, which is smooth and errs towards washing.
        filling = held / (self.holding * self.area)
        self.run_time = 1 / (filling**2 + 1 / self.longest_run**2) ** 0.5
        self.backwash = self.wash * self.area / (self.run_time * self.flow)
        op.equation("Filtrate to wash with", self.backwash <= _MOST_WASHED)
        washed = smallest(self.backwash, _MOST_WASHED) if op.in_time else self.backwash
        filtrate, dirty = water.separate(washed, self.capture)
        self.pump.lift(self.flow)
        self.wash_pump.lift(dirty.flow)
        pay_operators(op, self.flow)
        op.outlet(filtrate)
        op.outlet(dirty, "backwash")

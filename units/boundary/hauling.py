"""Wastewater or liquid sludge that leaves by road."""

from __future__ import annotations

from ...flowsheet import Input, Operation, Output, Unit


class Hauling(Unit):
    """Liquid that tankers take away, paid for by volume."""

    type_name = "hauling"
    main_fields = ("price",)
    outlets = ()
    holds_contents = True

    flow = Output("m3/d", "Flow hauled", headline=True)
    price = Input(
        "13.21 USD/m3",
        "Price of haulage and acceptance",
        "0.05 USD/gal, as billed to a dairy in Aguadilla",
    )
    tanker = Input("20 m3", "Volume of one load", positive=True)
    loads = Output("1/d", "Tanker loads")

    def operate(self, op: Operation) -> None:
        self.loads = self.flow / self.tanker
        op.spend("disposal", "Hauling", self.flow, "m3/d", self.price)

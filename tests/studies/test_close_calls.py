"""`compare` says when its order rests on an assumed cost."""

import pytest

import plantopt


def warnings(rent, **more):
    """Drying beds, whose curve is assumed, against a machine that is rented by the m3."""
    lab = {"tss": "30000 mg/L", "cod": "39000 mg/L"}
    case = {
        "units": {
            "sludge": {"type": "influent", "flow": "10 m3/d", **lab},
            "beds": {"type": "drying_beds", "handling": "0 h/t"},
            "rented": {
                "type": "removal",
                "capital_cost": "0 USD",
                "operating_cost": f"{rent} USD/m3",
            },
            "out": {"type": "discharge"},
        },
        "streams": ["sludge -> beds -> out", "beds.cake -> out", "sludge -> rented -> out"],
        "choices": {"way": ["beds", "rented"]},
    }
    comparison = plantopt.compare(case | more)
    return comparison, [text for text in comparison.warnings if "assumed cost" in text]


@pytest.mark.parametrize(
    ("share", "warned"), [(0.45, False), (0.55, True), (1.9, True), (2.1, False)]
)
def test_it_warns_within_a_factor_of_two_either_way(share, warned):
    beds = warnings(1)[0]["beds"]["cost.annual"]
    _, found = warnings(share * beds / 3650)
    assert bool(found) == warned
    assert all("drying_beds" in text for text in found)


def test_a_quote_or_another_objective_settles_it():
    rent = 1.5 * warnings(1)[0]["beds"]["cost.annual"] / 3650
    assert not warnings(rent, costs={"drying_beds": {"coefficient": "120 USD"}})[1]
    assert not warnings(rent, objective="cost.operating")[1]

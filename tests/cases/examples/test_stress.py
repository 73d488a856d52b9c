"""A quick slice of the stress benchmark."""

import pytest
import stress

from plantopt.cases.case import example_files


@pytest.mark.parametrize("name", example_files())
def test_variations_end_as_a_checked_design_or_a_conflict(name):
    for seed in (1, 2):
        ending, note = stress.run(name, seed)
        assert ending in ("design", "conflict"), note


@pytest.mark.parametrize("seed", range(1, 9))
def test_random_flowsheets_end_as_a_sensible_design_or_a_true_conflict(seed):
    ending, note = stress.run(stress.RANDOM, seed)
    assert ending in ("design", "conflict"), note


@pytest.mark.parametrize(
    ("name", "seed", "standard", "expected"),
    [
        # Least greenhouse gas, with an SBR that is short of nitrogen.
        (stress.RANDOM, 1024, "ten_states", "design"),
        # Its diagnosis converges only if the cost has some weight at first.
        ("slaughterhouse", 9, None, "conflict"),
    ],
)
def test_hard_ones(name, seed, standard, expected):
    assert stress.run(name, seed, standard) == (expected, "")

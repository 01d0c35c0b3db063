import random

import pytest

import weighpoint
from solver.errors import InputError
from solver.method.references import choose_references, reference_fault, repair_references
from tests.oracles import best_references

KINDS = {
    "repeated": lambda rng: rng.randint(1, 14),
    "decimal": lambda rng: round(rng.uniform(0, 2), 1),
    "negative": lambda rng: rng.randint(-90, 10),
    "tiny": lambda rng: float(f"{rng.randint(1, 60)}e-14"),
    "huge": lambda rng: float(f"{rng.randint(1, 60)}e40"),
    "clustered": lambda rng: rng.choice([0, 1e3, 1e9]) + rng.randint(0, 9) * 1e-6,
    "uneven": lambda rng: rng.lognormvariate(0, 6),
}


def crisp(**values):
    return {name: (value, value, value) for name, value in values.items()}


@pytest.mark.parametrize("kind", KINDS)
def test_the_choice_is_the_brute_force_one(kind):
    rng = random.Random(kind)
    for _ in range(60):
        values, count = [float(KINDS[kind](rng)) for _ in range(rng.randint(1, 15))], rng.randint(2, 9)
        found = weighpoint.references(values, count)
        assert (list(found.values), found.gap) == best_references(values, count), (values, count)


def test_warehouse_gaps_and_sets(warehouse):
    ratings = warehouse.experts[0].ratings
    found = {name: weighpoint.references(r[1] for r in ratings[name].values()) for name in ratings}
    assert [entry.gap for entry in found.values()] == [7, 12, 9, 6, 5]
    assert found["Market proximity"].values == (56, 65, 76, 87, 98)
    assert found["Infrastructure"].values == (66, 76, 82, 90, 97)
    # The paper has Kandla, whose rating is the same as Hazira's; the first by name is taken.
    assert choose_references(ratings["Labour and safety"], 5) == ("Sikka", "Hazira", "Naroda", "Changodar", "Vapi")
    for name in ("Transport", "Setup cost"):
        assert set(choose_references(ratings[name], 5)) == set(warehouse.experts[0].comparisons[name].items)


def test_five_thousand_values_are_split_evenly():
    assert weighpoint.references(range(5000), 5).values == (0, 1249, 2499, 3749, 4999)


def test_a_shared_value_goes_to_the_narrowest_then_the_first_by_name():
    ratings = {"wide": (0, 1, 2), "narrow": (1, 1, 1.5), "b": (2.7, 3, 3.7), "a": (2.5, 3, 3.5)}
    assert choose_references(ratings, 5) == ("narrow", "a")


@pytest.mark.parametrize(
    ("values", "count"), [([], 5), ([1, float("nan")], 5), ([1, 2], 1), ([1, 2], 10), (range(5001), 5)]
)
def test_refusals(values, count):
    with pytest.raises(InputError):
        weighpoint.references(values, count)


def test_a_valid_set_holds_both_extremes_and_repeats_no_value():
    ratings = crisp(a=1, b=2, c=2, d=5)
    assert reference_fault(["a", "c", "d"], ratings) is None
    assert "highest" in reference_fault(["a", "b"], ratings)
    assert "same likely value" in reference_fault(["a", "b", "c", "d"], ratings)


def test_repair_keeps_what_it_can():
    assert repair_references(["a", "b", "d"], crisp(a=1, b=2, c=5, d=9), 3) == ("a", "b", "d")
    assert repair_references(["a", "b", "d"], crisp(a=1, b=2, c=12, d=9), 3) == ("a", "b", "c")
    assert repair_references(["a", "gone", "d"], crisp(a=1, b=2, c=5, d=9), 3) == ("a", "c", "d")


def test_repair_always_gives_a_valid_set():
    rng = random.Random(2)
    for _ in range(300):
        ratings = crisp(**{name: rng.randint(1, 8) for name in "abcdefghij"[: rng.randint(1, 10)]})
        earlier = rng.sample("abcdefghij", rng.randint(0, 9))
        assert reference_fault(repair_references(earlier, ratings, rng.randint(2, 9)), ratings) is None

import math

from mfl.model.trace import ratio
from mfl.model.words import Together, amount, compared, letters, listed, percent, times


def test_amounts_round_for_reading():
    values = (0, 0.25, 31.44, 99.96, 1412.1, 12_400, 999_600, 2.5e9, math.inf)
    assert [amount(v) for v in values] == ["0", "0.25", "31.4", "100", "1,412", "12,400", "999,600", "2.5 bn", "∞"]


def test_ratios():
    assert [times(ratio(*pair)) for pair in ((812, 604), (0, 0), (1, 0))] == ["1.34×", "1.00×", "∞×"]


def test_names_and_lists():
    assert [letters(j) for j in (0, 25, 26, 701, 702)] == ["A", "Z", "AA", "ZZ", "AAA"]
    assert [listed(names) for names in ("A", "ABC", "ABCDEF")] == ["A", "A, B and C", "A, B, C and 3 more"]


def test_a_difference_that_decides_is_never_rounded_away():
    pairs = [(84.66, 90), (90.02, 90), (1200.4, 1200), (0.30001, 0.3), (90, 90)]
    expected = [("84.7", "90"), ("90.02", "90"), ("1,200.4", "1,200"), ("0.30001", "0.3"), ("90", "90")]
    assert [compared(*pair) for pair in pairs] == expected
    assert [percent(odds) for odds in (0, 0.003, 0.87, 0.9996, 1)] == ["0%", "0.3%", "87%", "99.96%", "100%"]


def test_numbers_that_stand_together_share_a_format_and_parts_add_up():
    groups = [(11_040, 1296), (1.2e6, 640_000), (186.4, 96.52), (80, 25.5), (80, 0), (0.0021, 0.5)]
    expected = ["11,040 1,296", "1.20 M 0.64 M", "186.4 96.5", "80.0 25.5", "80 0", "0.0021 0.5000"]
    assert [" ".join(map(Together(*group), group)) for group in groups] == expected
    assert Together(201.2).parts(100.6, 201.2) == ("101", "100")

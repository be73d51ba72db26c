import pytest

from isoframe.readers.grid import PlanGrid

GRID = PlanGrid.from_bays([5, 5, 5], [4, 4])


@pytest.mark.parametrize(
    ("selector", "expected"),
    [
        ("corners", "A1 A3 D1 D3"),
        ("interior", "B2 C2"),
        ("perimeter", "A1 A2 A3 B1 B3 C1 C3 D1 D2 D3"),
        ("b2", "B2"),
        ("C1-A1", "A1 B1 C1"),
        ("B2:C3", "B2 B3 C2 C3"),
    ],
)
def test_points(selector, expected):
    assert [point.name for point in GRID.select_points(selector)] == expected.split()


@pytest.mark.parametrize(
    ("selector", "expected"),
    [
        ("A1-C1", "A1-B1 B1-C1"),
        ("A1:B2", "A1-B1 A2-B2 A1-A2 B1-B2"),
        ("B2", "A2-B2 B2-C2 B1-B2 B2-B3"),
        ("interior", "A2-B2 B2-C2 C2-D2 B1-B2 B2-B3 C1-C2 C2-C3"),
        ("y", "A1-A2 A2-A3 B1-B2 B2-B3 C1-C2 C2-C3 D1-D2 D2-D3"),
    ],
)
def test_spans(selector, expected):
    assert [segment.name for segment in GRID.select_segments(selector)] == expected.split()


@pytest.mark.parametrize(
    ("selector", "message"), [("A1-B2", "grid line"), ("E1", "outside"), ("edge", "unknown"), ("x", "beams")]
)
def test_bad_selectors(selector, message):
    with pytest.raises(ValueError, match=message):
        GRID.select_points(selector)

import pytest

import lindisc
from lindisc._results import build


def estimates(*entries):
    interval = {"standardError": 0.5, "lower": 1, "upper": 3}
    answer = {"estimates": [{**entry, **interval} for entry in entries], "size": 9, "degreesOfFreedom": 8, "seconds": 0}
    return build(lindisc.EstimateResult, answer)


@pytest.mark.parametrize("command, options, heading", [
    (lindisc.sample, {"size": 12}, "relative error"),
    (lindisc.assign, {"arms": ["treated", "control"]}, "treated"),
    (lindisc.integerize, {"weights": "weight"}, "relative error"),
])
def test_a_result_shows_a_row_for_each_balanced_column(towns, command, options, heading):
    result = command(towns, balance=["people", "jobs"], seed=1, **options)
    _, headings, *rows = str(result).splitlines()
    assert heading in headings
    assert {"people", "jobs"} <= {row.split()[0] for row in rows}
    assert f"<th>{heading}</th>" in result._repr_html_()


def test_a_draw_with_nothing_balanced_shows_only_its_caption(towns):
    assert str(lindisc.assign(towns, seed=1)) == "Arms of 30, 30 units, from seed 1."


def test_estimates_show_only_the_columns_that_they_have():
    assert str(estimates({"name": "jobs", "domain": "north", "mean": 2})).splitlines()[1:] == [
        "name  domain  mean  standard error  lower  upper",
        "jobs  north      2             0.5      1      3",
    ]
    assert "12,345,678" in str(estimates({"name": "jobs", "total": 12345678.2}))


def test_names_stay_text():
    result = estimates({"name": "<b>R&D</b>\n", "total": 2})
    assert r"<td>&lt;b&gt;R&amp;D&lt;/b&gt;\n</td>" in result._repr_html_()
    assert len(str(result).splitlines()) == 3


def test_the_names_of_arms_stay_text(towns):
    result = lindisc.assign(towns, arms=["<i>", "b"], balance="people", seed=1)
    assert "<i>" not in result._repr_html_()


def test_a_long_table_is_cut():
    result = estimates(*({"name": f"column {place}", "total": 2} for place in range(100)))
    for shown in (str(result), result._repr_html_()):
        assert "column 29" in shown
        assert "column 30" not in shown
        assert "and 70 more" in shown

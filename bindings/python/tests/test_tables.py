import re
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest

import lindisc


@pytest.fixture
def cells():
    random = np.random.default_rng(1)
    index = pd.MultiIndex.from_product([["n", "s"], ["x", "y", "z"], [2020, 2021]], names=["area", "kind", "year"])
    return pd.Series(random.integers(1, 99, len(index)), index, name="people")


def assert_rounded(new, old, base=5):
    new, old = np.asarray(new, float), np.asarray(old, float)
    assert (new % base == 0).all() and (abs(new - old) < base).all()


@pytest.mark.parametrize("rows, columns", [
    ("area", "year"), (["area", "kind"], "year"), ("year", ["area", "kind"]), ("year", "kind"),
])
def test_a_pivot_table_keeps_its_labels_and_its_margins_add_up(cells, rows, columns):
    table = cells.reset_index().pivot_table("people", rows, columns, "sum", margins=True)
    new = lindisc.round_table(table, base=5, totals=True).frame
    assert_rounded(new, table)
    pd.testing.assert_frame_equal(new * 0, table * 0)
    assert list(new.iloc[:-1].sum()) == list(new.iloc[-1])
    assert list(new.iloc[:, :-1].sum(axis=1)) == list(new.iloc[:, -1])


def test_labels_that_look_like_figures_are_not_and_figures_that_look_like_labels_are():
    table = pd.DataFrame([[2019, 2020], [2021, 2022], [2024, 2031]], index=[11, 23, 37], columns=[13, 21])
    new = lindisc.round_table(table, base=5).frame
    assert_rounded(new, table)
    assert (list(new.index), list(new.columns)) == ([11, 23, 37], [13, 21])


def test_columns_of_text_are_labels_and_the_answer_is_the_commands(root, command):
    table = pd.read_csv(root / "examples/districts.csv")
    with pytest.warns(lindisc.Note, match="took rows 'North subtotal', 'South subtotal' as subtotals.*totals=False"):
        new = lindisc.round_table(table, base=5).frame
    figures = command("round-table", root / "examples/districts.csv", "--base", 5, "--with-values")["values"]
    assert list(new["district"]) == list(table["district"])
    assert [str(figure) for figure in new.iloc[:, 1:].to_numpy().ravel()] == figures


def test_a_series_a_long_frame_and_an_array_are_one_table(cells):
    new = lindisc.round_table(cells, base=5).frame
    assert_rounded(new, cells)
    assert_rounded(new.groupby("kind").sum(), cells.groupby("kind").sum())
    long = cells.reset_index().astype({"area": "category"}).assign(remark="none")
    as_long = lindisc.round_table(long, value="people", dimensions=["area", "kind", "year"], base=5).frame
    pd.testing.assert_frame_equal(as_long, long.assign(people=new.to_numpy()))
    assert list(lindisc.round_table(cells.to_numpy().reshape(2, 3, 2), base=5).frame.ravel()) == list(new)


def test_a_hierarchy_keeps_its_subtotals():
    shares = pd.Series([0.4, 0.4, 0.4, 0.4, 0.4], pd.Index(list("abcde"), name="code"))
    parents = {"a": "P", "b": "Q", "c": "P", "d": "Q", "e": "P"}
    new = lindisc.round_table(shares, hierarchy={"code": parents}).frame
    assert new.groupby(parents).sum().to_dict() == {"P": 1, "Q": 1}


@pytest.mark.parametrize("table, options, expected", [
    ([1, 1, 2], {"total": 100, "totals": False}, [25, 25, 50]),
    ([[F(1, 3), F(5, 7)]], {"base": F(1, 3)}, [[F(1, 3), F(2, 3)]]),
    ([[1, 3]], {"total": 1, "base": 0.25}, [[0.25, 0.75]]),
])
def test_types_stay_if_they_can_hold_the_figures(table, options, expected):
    assert repr(lindisc.round_table(table, **options).frame) == repr(expected)
    assert lindisc.round_table(np.array([[255]], "uint8"), base=100).frame[0, 0] == 300
    assert lindisc.round_table(pd.DataFrame({"a": pd.array([12], "Int32")}), base=5).frame.dtypes["a"] == "Int32"


@pytest.mark.parametrize("values, message", [
    ([1, None, 3], "row 1 ('b'), column 'n': the value is missing"),
    ([1, "<5", 3], "row 1 ('b'), column 'n': '<5' is not a finite number"),
    ([1, 2, 9], "row 2 ('Total'), column 'n'"),
])
def test_bad_input_names_the_callers_row_and_column(values, message):
    with pytest.raises(ValueError, match="^" + re.escape(message)):
        lindisc.round_table(pd.DataFrame({"n": values}, index=["a", "b", "Total"]))


@pytest.mark.parametrize("label", ["", None, "Source: z", "© a", "# b", "=1", "two\nlines"])
@pytest.mark.parametrize("place", [0, 2])
def test_any_label_is_only_a_label(label, place):
    labels = ["p", "q"]
    labels.insert(place, label)
    series = pd.Series([101, 202, 909], labels)
    for table in (series, pd.DataFrame({label: series}), pd.DataFrame({label: series}).T):
        assert_rounded(lindisc.round_table(table, base=5).frame, table)


def test_a_named_index_is_a_dimension_of_a_long_table():
    frame = pd.DataFrame({"age": list("abcabc"), "n": [13] * 3 + [12] * 3}, pd.Index(list("NNNSSS"), name="region"))
    assert lindisc.round_table(frame, value="n", base=5).frame.groupby("region")["n"].sum().tolist() == [40, 35]


@pytest.mark.parametrize("texts", [["12", "<5", "<5"], ["12%", "13%", "14%"], pd.Categorical(["1", "2", "x"])])
def test_figures_that_were_read_as_text_are_refused(texts):
    with pytest.raises(ValueError, match="column 'b': '.*' is text"):
        lindisc.round_table(pd.DataFrame({"a": [1, 2, 9], "b": texts}))

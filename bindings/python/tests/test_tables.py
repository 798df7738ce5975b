import csv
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
    with pytest.warns(lindisc.Note, match="took rows 'North subtotal', 'South subtotal', 'Total' as totals"):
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
    ([1, np.inf, 3], "row 1 ('b'), column 'n': inf is not a finite number"),
    ([1, "1,234", 3], "row 1 ('b'), column 'n': '1,234' is text that can be read in more than one way"),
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


@pytest.mark.parametrize("texts", [
    ["12", "13", "14"], ["01", "02", ".."], ["K", "1", "2"], ["12%", "13%", "14%"], pd.Categorical(["1", "2", "x"]),
])
def test_text_that_may_be_figures_or_labels_is_refused(texts):
    with pytest.raises(ValueError, match="column 'b': '.*' is text"):
        lindisc.round_table(pd.DataFrame({"a": [1, 2, 9], "b": texts}))


@pytest.mark.parametrize("gap, dtype", [
    (np.nan, float), (np.nan, "float32"), (pd.NA, "Int32"), (pd.NA, "Float64"), (None, object), (pd.NA, object),
    ("<5", object), ("..", object), ("", object), ('said "no", twice', object),
])
def test_gaps_and_marks_are_copied_with_their_types(gap, dtype):
    series = pd.Series([gap, 101, 212, gap], ["p", "q", "r", "Source: z"], dtype, "n")
    expected = pd.Series([gap, 100, 210, gap], series.index, dtype, "n")
    pd.testing.assert_series_equal(lindisc.round_table(series, base=10).frame, expected)
    for shape in (pd.Series.to_frame, pd.Series.reset_index, lambda given: given.to_frame().reset_index(drop=True)):
        pd.testing.assert_frame_equal(lindisc.round_table(shape(series), base=10).frame, shape(expected))
    assert repr(lindisc.round_table([[gap], [101], [gap]], base=10).frame) == repr([[gap], [100], [gap]])


def test_a_masked_array_keeps_its_mask():
    new = lindisc.round_table(np.ma.array([[101, 7], [212, 330]], mask=[[0, 1], [0, 0]]), base=10).frame
    assert new.tolist() == [[100, None], [210, 330]]


@pytest.mark.parametrize("dtype", [object, "string"])
def test_figures_that_a_mark_turned_into_text_are_rounded_and_stay_text(dtype):
    table = pd.DataFrame({"town": list("pqr"), "a": pd.array(["101", "<5", "212"], dtype), "b": [40, 70, 190]})
    expected = table.assign(a=pd.array(["100", "<5", "210"], dtype))
    pd.testing.assert_frame_equal(lindisc.round_table(table, base=10).frame, expected)


def test_ages_are_not_taken_for_figures_with_a_mark():
    table = pd.DataFrame({"sex": list("fffmmm"), "age": ["<1", "1", "2"] * 2, "n": [101, 232, 473, 354, 615, 976]})
    with pytest.raises(ValueError, match="column 'age': '<1' is text"):
        lindisc.round_table(table, base=5)
    new = lindisc.round_table(table, base=5, columns="n").frame
    assert list(new["age"]) == list(table["age"])
    assert_rounded(new["n"], table["n"])
    with pytest.warns(lindisc.Note, match="took the first column, 'age', as labels"):
        assert list(lindisc.round_table(table.iloc[:3, 1:], base=5).frame["age"]) == ["<1", "1", "2"]


@pytest.mark.parametrize("columns, places", [
    ("n", [0, 2]), (2021, [2, 3]), ((2020, "m"), [1]), ([2020, "m"], [0, 1, 3]),
])
def test_only_the_named_columns_are_rounded(columns, places):
    header = pd.MultiIndex.from_product([[2020, 2021], ["n", "m"]])
    table = pd.DataFrame([[101, 232, 473, 854], [617, 976, 358, 149]], ["p", "q"], header)
    with pytest.warns(lindisc.Note, match="unrounded"):
        new = lindisc.round_table(table, base=5, columns=columns).frame
        array = lindisc.round_table(table.to_numpy(), base=5, columns=places).frame
    for rounded in (new.to_numpy(), array):
        assert_rounded(rounded[:, places], table.iloc[:, places])
        assert np.flatnonzero((rounded != table.to_numpy()).any(axis=0)).tolist() == places


def test_shares_are_copied_and_the_advice_can_be_followed():
    table = pd.DataFrame({"n": [110, 31, 59, 200], "pct": [55.0, 15.5, 29.5, 100.0]}, ["p", "q", "r", "Total"])
    with pytest.warns(lindisc.Note, match="left column 'pct' unrounded.* in columns=, or pass only"):
        new = lindisc.round_table(table, base=5, totals=True).frame
    pd.testing.assert_frame_equal(new, table.assign(n=[110, 30, 60, 200]))


def test_each_measure_of_a_long_table_keeps_its_margins(cells):
    long = cells.reset_index().assign(homes=lambda frame: frame["people"] * 7.5 + 1001)
    new = lindisc.round_table(long, value=["homes", "people"], base=5).frame
    assert list(new.dtypes) == list(long.dtypes)
    for by in (["area", "kind", "year"], "area", "year"):
        assert_rounded(new.groupby(by)[["people", "homes"]].sum(), long.groupby(by)[["people", "homes"]].sum())


def test_a_wrong_total_is_recomputed_on_request():
    table = pd.DataFrame({"a": [110, 31, 999], "b": [72, 208, 280]}, ["p", "q", "Total"])
    with pytest.raises(ValueError, match='give totals="recompute"'):
        lindisc.round_table(table, base=5)
    with pytest.warns(lindisc.Note) as notes:
        result = lindisc.round_table(table, base=5, totals="recompute")
    assert any("replaced the total in row 2 of 'a'" in str(note.message) for note in notes)
    assert result.frame.to_numpy().tolist() == [[110, 70], [30, 210], [140, 280]]
    assert (result.kept_sums["label"], result.given_up_sums) == (2, 0)
    assert "unprinted_margins=3" in repr(result)


@pytest.mark.filterwarnings("ignore::lindisc.Note")
def test_a_file_is_written_back_in_its_own_form(tmp_path):
    given, output = tmp_path / "given.csv", tmp_path / "rounded.csv"
    given.write_text("Obec;a;b;kód\nPlzeň;10,2;..;17\nCheb;20,9;31,1;23\n", "windows-1250")
    reading = {"separator": ";", "decimal": ",", "encoding": "windows-1250"}
    for choice in ({"range": ["B2:B3", "C2:C3"]}, {"columns": ["a", "b"], "header_rows": 1, "label_columns": 1}):
        assert lindisc.round_table(given, output=output, **reading, **choice).frame is None
        rows = list(csv.reader(output.read_text("windows-1250").splitlines(), delimiter=";"))
        assert rows[1:] == [["Plzeň", "10", "..", "17"], ["Cheb", "21", "31", "23"]]
        output.unlink()
    with pytest.warns(lindisc.Note, match="not written; name a file for it in output="):
        lindisc.round_table(lindisc.File(given, **reading))


@pytest.mark.filterwarnings("ignore::lindisc.Note")
def test_a_workbook_is_written_back_with_its_other_sheets(tmp_path):
    table = pd.DataFrame({"a": [101, 232, 333], "b": [473, 854, 1327]}, ["p", "q", "Total"])
    with pd.ExcelWriter(tmp_path / "given.xlsx") as book:
        table.to_excel(book, sheet_name="first")
        table.to_excel(book, sheet_name="second")
    lindisc.round_table(tmp_path / "given.xlsx", base=5, sheet="second", output=tmp_path / "rounded.xlsx")
    first, second = pd.read_excel(tmp_path / "rounded.xlsx", None, index_col=0).values()
    pd.testing.assert_frame_equal(first, table)
    assert_rounded(second, table)
    assert list(second.iloc[:2].sum()) == list(second.iloc[2])


@pytest.mark.parametrize("options, message", [
    ({"range": "A1:B2"}, "range= is for a table that is given by its path; name the columns"),
    ({"output": "r.csv"}, "output= is for a table that is given by its path"),
    ({"columns": "z"}, "there is no column 'z'"),
    ({"columns": []}, "columns= names no column"),
    ({"columns": "n", "value": "n"}, "give only one"),
    ({"totals": "again"}, 'totals is True, False or "recompute"'),
])
def test_options_that_do_not_fit_the_table_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        lindisc.round_table(pd.DataFrame({"n": [11, 23]}), **options)

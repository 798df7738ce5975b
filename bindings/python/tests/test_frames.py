import re
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_val_score

import lindisc


@pytest.fixture
def awkward():
    random = np.random.default_rng(1)
    count = 300
    return pd.DataFrame({
        "full": random.normal(size=count) * 10.0 ** random.integers(-8, 8, count),
        "whole floats": random.integers(1, 90, count).astype(float),
        "narrow": random.random(count).astype("float32"),
        "nullable": pd.array(random.integers(0, 9, count), "Int64"),
        "it's \"größe\", é": random.choice(["a,b", "ü", 'say "x"'], count),
        "flag": random.random(count) < 0.5,
        "kind": pd.Categorical(random.choice(["low", "high"], count), ["low", "high", "unused"], ordered=True),
        "day": pd.to_datetime("2020-01-01") + pd.to_timedelta(random.integers(0, 3, count), "D"),
    }, index=pd.Index([f"u{k % 200}" for k in range(count)], name="unit"))


@pytest.mark.parametrize("seed", range(3))
def test_one_seed_gives_the_sample_that_the_command_draws_from_a_csv(awkward, command, tmp_path, seed):
    awkward.to_csv(tmp_path / "a.csv", index=False)
    result = lindisc.sample(awkward, size=40, proportional_to="whole floats", balance="*", seed=seed)
    answer = command(
        "sample", tmp_path / "a.csv", "--size", 40, "--proportional-to", "whole floats", "--balance", "*",
        "--seed", seed)
    assert [row + 1 for row in result.rows] == answer["rows"]


def test_the_frame_comes_back_with_its_index_and_types(awkward):
    before = awkward.copy()
    result = lindisc.sample(awkward, size=30, balance=["full", "kind"], strata="flag", with_probabilities=True, seed=1)
    pd.testing.assert_frame_equal(awkward, before)
    pd.testing.assert_frame_equal(result.frame.iloc[:, :-3], awkward)
    assert list(result.frame.dtypes[-3:]) == [np.int64, float, float]
    assert list(np.flatnonzero(result.frame["selected"])) == result.rows


def test_records_and_dicts_give_the_same_sample(towns):
    options = {"size": 9, "balance": ["people", "region"], "seed": 4}
    expected = list(lindisc.sample(towns, **options).frame["selected"])
    assert lindisc.sample(towns.to_dict("list"), **options).frame["selected"] == expected
    assert list(lindisc.sample(towns.to_records(index=False), **options).frame["selected"]) == expected


def test_codes_are_categories_if_their_type_says_so_and_fractions_are_numbers():
    frame = pd.DataFrame({"zip": ["007", "7", "NA"] * 2, "code": pd.Categorical([1, 2] * 3), "p": [F(1, 3)] * 6})
    result = lindisc.sample(frame, weights="p", balance=["zip", "code", "p"], seed=1)
    assert {line.name for line in result.balance} == {"zip=007", "zip=7", "zip=NA", "code=1", "code=2", "p"}
    assert result.size == 2


@pytest.mark.parametrize("options, message", [
    ({"size": 1, "balance": "gap"},
     "row 1 ('q'), column 'gap': the value is missing; put the true value in its place. "
     "Or give balance_missing"),
    ({"size": 1, "strata": "text"}, "row 2 ('r'), column 'text': the value is missing"),
    ({"weights": "p"}, "row 2 ('r'), column 'p': the probability of unit 2 is 1.5"),
    ({"size": 1, "balance": "gaps"}, "there is no column 'gaps'; the nearest is 'gap'"),
])
def test_bad_input_names_the_callers_row_and_column(options, message):
    frame = pd.DataFrame({"gap": [1, None, 3], "text": ["a", "b", None], "p": [0.5, 0, 1.5]}, index=list("pqr"))
    with pytest.raises(ValueError, match="^" + re.escape(message)):
        lindisc.sample(frame, **options)


def test_a_column_of_the_callers_is_never_replaced(towns):
    with pytest.raises(ValueError, match="there is one already"):
        lindisc.sample(towns.assign(selected=0), size=3)


def test_a_note_is_a_warning_at_the_callers_line_and_counts_from_zero():
    with pytest.warns(lindisc.Note, match=r"never be drawn.*rows \(0, 2\)") as notes:
        result = lindisc.sample({"p": [0, 0.5, 0, 0.5]}, weights="p", with_probabilities=True)
    assert notes[0].filename == __file__
    assert np.isnan(result.frame["design_weight"][0])


def test_a_sample_is_surveyed_and_estimated(towns, command, tmp_path):
    drawn = lindisc.sample(towns, size=30, balance="jobs", with_probabilities=True, seed=1).frame
    drawn["measured"] = drawn["people"].where(drawn["selected"] == 1)
    [total] = lindisc.estimate(drawn, of="measured", balance="jobs").estimates
    assert total.total == pytest.approx(2 * drawn["measured"].sum())
    drawn.to_csv(tmp_path / "drawn.csv", index=False)
    [expected] = command("estimate", tmp_path / "drawn.csv", "--of", "measured", "--balance", "jobs")["estimates"]
    assert total.standard_error == expected["standardError"]


@pytest.mark.parametrize("arms, sizes", [
    (3, {1: 20, 2: 20, 3: 20}), (["a", "-b"], {"a": 30, "-b": 30}), ({0: F(3, 4), 1: 0.25}, {0: 45, 1: 15}),
])
def test_arms_keep_the_callers_names(towns, arms, sizes):
    result = lindisc.assign(towns, arms=arms, balance="people", seed=1)
    assert result.frame["arm"].value_counts().to_dict() == sizes == {arm.name: arm.size for arm in result.arms}


def test_counts_are_the_commands(towns, command, root):
    result = lindisc.integerize(towns, weights="weight", balance=["people", "jobs"])
    answer = command("integerize", root / "examples/towns.csv", "--weights", "weight", "--balance", "people,jobs")
    assert (list(result.frame["count"]), result.error) == (answer["counts"], F(answer["error"]))


def test_the_splitter_follows_scikit_learns_protocol():
    random = np.random.default_rng(1)
    X = random.normal(size=(120, 3))
    y = (X[:, 0] + random.normal(size=120) > 0).astype(int)
    splitter = lindisc.BalancedKFold(4, seed=1)
    tests = [test for _, test in splitter.split(X, y)]
    assert sorted(np.concatenate(tests)) == list(range(120))
    assert np.ptp([y[test].sum() for test in tests]) <= 2
    assert cross_val_score(LogisticRegression(), pd.DataFrame(X), y, cv=splitter).mean() > 0.6
    search = GridSearchCV(LogisticRegression(), {"C": [0.1, 1]}, cv=splitter).fit(scipy.sparse.csr_matrix(X), y)
    assert search.n_splits_ == 4

    groups = np.arange(120) // 5
    assert all(not set(groups[train]) & set(groups[test]) for train, test in splitter.split(X, y, groups))


def test_numbers_that_a_stray_text_made_categories_get_a_note(towns):
    towns["people"] = towns["people"].astype(object).where(towns.index != 7, "n/a")
    with pytest.warns(lindisc.Note, match="'people' as categories.*but for 'n/a'"):
        lindisc.sample(towns, size=6, balance="people")
    assert lindisc.sample(towns, size=6.0, balance="people", categories="people").size == 6


def test_what_would_be_misread_is_refused(towns):
    for frame in (towns.to_dict(), {"weight": towns["weight"], "jobs": towns["jobs"][::-1]}):
        with pytest.raises(ValueError, match="make a DataFrame"):
            lindisc.integerize(frame, weights="weight")
    with pytest.raises(ValueError, match="give shares"):
        lindisc.assign(towns, arms=[0.8, 0.2])
    with pytest.raises(TypeError, match="plot takes one number or name"):
        lindisc.sample(towns, size=3, plot=True)
    assert lindisc.assign(towns, arms=pd.Series({"train": 0.8, "test": 0.2})).arms[1].size == 12

"""IMGRID's models, plans and cards."""

import csv
import shutil

import numpy as np
import pytest
from outside import FIXTURES, shared

from plotroom import InputError, PlotWarning
from plotroom.analysis.landuse import Layer, Study, System, Use, read_study
from plotroom.examples import DATA

STORED = FIXTURES / "formats" / "study-1"


def guide(name):
    return list(csv.DictReader(shared(f"data/programs/imgrid-{name}.csv").read_text().splitlines()))


@pytest.mark.parametrize(
    ("counts", "score"),
    [
        ((13, 58, 7, 10), 2.1591),
        ((73, 9, 6, 0), 1.2386),
        ((45, 43, 0, 0), 1.4886),
        ((88, 0, 0, 0), 1),
    ],
)
def test_the_guide_s_impact_scores(counts, score):
    codes = np.repeat(range(4), counts)[None]
    layers = {"a": Layer(codes), "b": Layer(codes * 0), "c": Layer(codes * 0)}
    system = System(
        {"a": [4, 3, 2, 1], "b": [1], "c": [1]}, [[1] * 3] * 3, [[[4, 3, 2]] * 3] * 3, {"camp": 2}
    )
    study = Study(layers, {"camp": Use(1)}, {"it": system}, {"one": codes * 0 + 1})
    (found,) = study.score().report()["systems"]
    assert (
        tuple(found[grade] for grade in ("compatible", "moderate", "severe", "terminal")) == counts
    )
    assert found["score"] == pytest.approx(score, abs=5e-5)


def test_the_guide_s_attractiveness_score():
    codes = np.repeat(range(1, 10), (3, 7, 10, 19, 20, 16, 7, 6, 6))[None]
    study = Study(
        {"a": Layer(codes)}, {"camp": Use(1, {"a": (1, range(10))})}, plans={"two": codes * 0 + 1}
    )
    assert study.score().report()["attractiveness"] == 50


def test_the_example_has_the_guide_s_models():
    study = read_study(DATA / "valley.toml")
    layers = ["", *study.layers]
    for row in guide("attractiveness-models"):
        liked = int(row["weight"]), [int(row[f"p{k}"]) for k in range(10)]
        assert study.uses[row["use"]].likes[layers[int(row["variable"])]] == liked
    for row in guide("impact-models"):
        system, values = study.systems[row["system"]], [int(v) for v in list(row.values())[2:]]
        assert [*map(layers.index, system.sensitivities), *system.groups.values()] == values


@pytest.mark.parametrize("name", ["study.toml", "cards.toml"])
def test_the_first_version_opens_and_cards_say_the_same(name):
    study, none = read_study(STORED / name), np.nan
    liked, harmed = study.attractiveness().grids["camp"], study.impact().grids["system 1"]
    # Slope counts twice and water once: (2 x 9 + 2) / 3 rounds to 7.
    np.testing.assert_array_equal(liked.values, [[none, 7, 4], [9, 5, 1]])
    np.testing.assert_array_equal(harmed.values, [[none, 0, 1], [1, 4, 8]])
    report = study.score().report()
    assert (report["attractiveness"], report["systems"][0]["score"]) == pytest.approx(
        (170 / 3, 7 / 3)
    )


def test_a_plan_s_faults_are_listed_and_it_is_not_scored():
    study = read_study(STORED / "study.toml")
    faulty = Study(study.layers, study.uses, plans={"p": np.array([[1, 1, 0], [7, 0, 0]])})
    assert [each["fault"] for each in faulty.check().report()["faults"]] == [
        "1 cells are outside the outline, first in row 1 from the top, column 1",
        "1 cells are given to a use that the study lacks, first in row 2 from the top, column 1",
        "camp has 1 cells and needs 3",
    ]
    with pytest.raises(InputError, match="has faults"):
        faulty.score()


def test_grades_that_fall_are_remarked_on():
    with pytest.warns(PlotWarning, match="a grade falls"):
        System(dict.fromkeys("abc", (1,)), [[1] * 3] * 3, [[[k] * 3] * 3 for k in (2, 1, 1)], {})


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("study.toml", "version = 1", "version = 2", "version 2 study"),
        ("study.toml", "needs", "neds", "uses.camp: .*needs"),
        ("study.toml", "needs = 3", 'needs = "3"', "uses.camp: .*needs"),
        ("study.toml", "likes.water", "likes.waiter", "camp: .*water"),
        (
            "study.toml",
            "[0, 9, 5, 0]",
            "[0, 9]",
            "camp: the preferences for slope stop at category 1",
        ),
        ("study.toml", "[0, 9, 5, 0]", "[0, 9, 50, 0]", "from 0 to 9"),
        ("study.toml", "\n123\n", "\n12\n", "layers.slope: row 2 has 2 cells"),
        ("study.toml", "\n123\n", "\n1x3\n", "row 2, cell 2: 'x'"),
        ("study.toml", "camp = 3", "", "in none of its groups"),
        ("cards.toml", "bank.cards", "lost.cards", "no file 'lost.cards'"),
        ("bank.cards", "\n123\n", "\n1x3\n", "bank.cards: line 6"),
    ],
)
def test_a_slip_is_placed(tmp_path, file, old, new, words):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    (tmp_path / file).write_text((STORED / file).read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=words):
        read_study(tmp_path / (file if file.endswith("toml") else "cards.toml")).score()

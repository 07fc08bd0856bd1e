from pathlib import Path

import pytest
from outside import FIXTURES
from plotting import scribble

import plotroom
from plotroom import InputError
from plotroom.devices import load_profile, profile_names

OWN = (FIXTURES / "formats" / "version1.toml").read_text()


@pytest.mark.parametrize("name", profile_names())
def test_every_profile_offers_a_sheet_for_each_paper_and_owns_up_to_its_assumptions(name):
    profile = load_profile(name)
    assert profile.assumed
    for paper in profile.paper_names():
        sheet = profile.with_paper(paper.lower()).sheet()
        assert min(sheet.size) > 20 * sheet.text_height


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_version_1_profile_of_the_user_s_own_drives_the_writer(tmp_path, encoding, line_end):
    path = tmp_path / "cutter.toml"
    path.write_bytes(OWN.replace("\n", line_end).encode(encoding))
    assert load_profile(path).sheet().size == (1000, 600)
    assert plotroom.encode(scribble(1, pens=1), "hpgl", device=str(path)).startswith(
        b"IN;\nPU;\nPU"
    )


def test_a_profile_can_be_based_on_a_built_in_one(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('based_on = "HP7475A"\npaper = "a3"\npens = 2\n')
    profile = load_profile(path)
    assert (profile.name, profile.paper, profile.pens, profile.unit) == ("mine", "A3", 2, 0.02488)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("unit = 0.025", "unit = 0", "`unit`"),
        ("unit = 0.025", "unit = nan", "`unit`"),
        ("unit = 0.025", 'unit = "fine"', "`unit`"),
        ("unit = 0.025", "", "missing required field `unit`"),
        ("unit =", "unti =", "did you mean 'unit'"),
        ("unit = 0.025", "unit = 0,025", "line 4"),
        ("40000, 24000", "-4, 24000", "left, bottom, right, top"),
        ("IN PA", "PA", "must include IN"),
        ("version = 1", "version = 2", "version 2"),
        ('"plotter"', '"loom"', "no kind of device 'loom'"),
    ],
)
def test_a_faulty_profile_is_refused_with_its_file_and_its_fault(
    tmp_path, monkeypatch, old, new, message
):
    monkeypatch.chdir(tmp_path)
    Path("bad.toml").write_text(OWN.replace(old, new))
    with pytest.raises(InputError, match=f"^bad.toml: .*{message}"):
        load_profile("bad.toml")


def test_a_misspelt_device_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'hp7475a'"):
        load_profile("hp7475")

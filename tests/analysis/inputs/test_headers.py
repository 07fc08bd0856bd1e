"""Finding the separator and the header where there are no coordinates to go by."""

import pytest

from plotroom.analysis.inputs import read_table


@pytest.mark.parametrize("gap", ["", "NA", "\nz,fir,"])
def test_a_first_row_with_no_numbers_is_not_taken_for_the_header(tmp_path, gap):
    (path := tmp_path / "t.csv").write_text(f"zone,kind,rain\na,oak,{gap}\nb,elm,3\nc,ash,4\n")
    assert read_table(path).texts("zone")[0] == "a"


@pytest.mark.parametrize("separator", ["\t", ", ", ";"])
def test_the_spaces_in_addresses_are_not_taken_for_separators(tmp_path, separator):
    rows = ["address|tenure|people", *(f"{k} Elm St|owned|2" for k in range(30))]
    (path := tmp_path / "t.csv").write_text("\n".join(rows).replace("|", separator))
    assert read_table(path).texts("address")[5] == "5 Elm St"

"""The printer at the end of a line."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import plotroom
from plotroom import PlotWarning
from plotroom.devices import load_profile
from plotroom.devices.printer import page_cells

JOB = "\fJOB ¬1\r___\r\n\nb\bb\tend\r\f\fNEXT\n".encode() + b"many words here\n" * 70


@given(cuts=st.lists(st.integers(0, 60), max_size=12))
def test_a_job_split_anywhere_prints_the_pages_of_the_file_less_the_blank_ones(cuts):
    printer, edges = load_profile("ibm1403").emulator(), [0, *sorted(cuts), len(JOB)]
    replies = [printer.receive(JOB[a:b]) for a, b in pairwise(edges)]
    printer.finish()
    assert not any(replies)
    assert printer.take_pages() == [page for page in plotroom.read(JOB).pages if page.items]


def test_pages_are_handed_over_as_they_end_and_the_next_can_be_watched():
    printer = load_profile("ibm1403").emulator()
    printer.receive(b"A\n\f\nB\rC")
    assert list(map(page_cells, printer.take_pages())) == [{(0, 0): "A"}]
    assert printer.take_pages() == []
    assert (
        page_cells(printer.current_page()) == page_cells(printer.current_page()) == {(1, 0): "BC"}
    )


def test_each_job_starts_on_a_fresh_form():
    printer = load_profile("ibm1403").emulator()
    for job in (b"A\n\n\n", b"\xacB"):
        printer.receive(job)
        printer.finish()
    assert list(map(page_cells, printer.take_pages())) == [
        {(0, 0): "A"},
        {(0, 0): "¬", (0, 1): "B"},
    ]


def test_an_endless_job_is_not_held_to_the_page_limit_of_a_file():
    printer = load_profile("ibm1403").emulator()
    printer.receive(b"\f" * 30_000 + b"A\f")
    assert len(printer.take_pages()) == 1


def test_line_noise_is_reported_when_the_job_ends():
    printer = load_profile("ibm1403").emulator()
    printer.receive(b"A\x02B\n")
    with pytest.warns(PlotWarning, match="control characters"):
        printer.finish()

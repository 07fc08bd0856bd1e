"""Our listings against POSIX's rules, and against programs that we did not write."""

import os
import subprocess

import pytest
from outside import program
from specimens import sampler

import plotroom
from plotroom.devices.printer import page_cells
from plotroom.display import Drawing

pytestmark = pytest.mark.filterwarnings("ignore:.*print chain lacks")


def cells(data, format):
    return [page_cells(page) for page in plotroom.read(data, format=format).pages]


def through(command, data):
    return subprocess.run(command, input=data, capture_output=True, check=True, timeout=20).stdout


def posix_asa(data):
    """The four rules of asa(1p). Any other control is a KeyError."""
    moves = {b" ": b"\n", b"0": b"\n\n", b"1": b"\n\f", b"+": b"\r"}
    return b"".join(moves[line[:1]] + line[1:] for line in data.splitlines())[1:] + b"\n"


def test_asa_output_prints_by_posix_rules_what_the_plain_listing_does():
    drawing = Drawing([*sampler().pages] * 2)
    plain = plotroom.encode(drawing, "prn")
    assert posix_asa(plotroom.encode(drawing, "asa")) == b"\f" + plain.removesuffix(b"\f")


@pytest.mark.parametrize("format", ["prn", "backspace"])
def test_col_finds_the_same_last_strike_in_every_cell(format):
    data = plotroom.encode(sampler(), format)
    shown = through([program("col"), "-bx"], data).decode().splitlines()
    found = {(n, k): c for n, line in enumerate(shown) for k, c in enumerate(line) if c != " "}
    assert found == {where: strikes[-1] for where, strikes in cells(data, format)[0].items()}


def test_col_turns_our_carriage_returns_into_our_backspaces():
    theirs = through([program("col"), "-x"], plotroom.encode(sampler(), "prn"))
    assert theirs.rstrip() == plotroom.encode(sampler(), "backspace").rstrip()


def hercules_prints(records, folder):
    """Run machine-coded EBCDIC records as a System/370 channel program, and return the text."""
    memory = bytearray(0x10000)
    memory[0:8] = bytes.fromhex("0000000000000200")
    memory[0x48:0x4C] = bytes.fromhex("00001000")
    # Start the printer at 00E, test it until it is no longer busy, and then wait for ever.
    memory[0x200:0x210] = bytes.fromhex("9c00000e 9d00000e 47200204 82000300")
    memory[0x300:0x308] = bytes.fromhex("0002000000000000")
    for number, record in enumerate(records):
        flags = 0x60 if number < len(records) - 1 else 0x20
        command = record[:1] + len(memory).to_bytes(3) + bytes([flags, 0, 0, len(record) - 1])
        memory[0x1000 + 8 * number : 0x1008 + 8 * number] = command
        memory += record[1:]
    (folder / "core").write_bytes(memory)
    (folder / "machine").write_text(
        "ARCHMODE S/370\nMAINSIZE 2\nMAXCPU 1\nNUMCPU 1\nCODEPAGE 819/037\n000E 1403 out\n"
    )
    (folder / "script").write_text("loadcore core\nrestart\npause 1\nquit\n")
    subprocess.run(
        [program("hercules"), "-d", "-f", "machine"],
        cwd=folder,
        env=os.environ | {"HERCULES_RC": "script"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=30,
    )
    return (folder / "out").read_bytes()


def test_hercules_prints_machine_codes_where_we_do(tmp_path):
    ours = plotroom.encode(sampler(), "fbm")
    codes = [0x01, 0x09, 0x11, 0x0B, 0x19, 0x13, 0x1B, 0x03, 0xA1, 0xAB, 0x09, 0xD1, 0xE1, 0xC9]
    codes += [0x99, 0x09, 0x89, 0x8B, 0x09, 0x93, 0x09]
    moves = (bytes([code]) + f"CODE {code:02X}".ljust(132).encode("cp037") for code in codes)
    data = ours + b"".join(moves)
    text = hercules_prints([data[at : at + 133] for at in range(0, len(data), 133)], tmp_path)
    printer = plotroom.devices.load_profile("ibm1403").emulator()
    printer.receive(text)
    printer.finish()
    assert list(map(page_cells, printer.take_pages())) == cells(data, "fbm")

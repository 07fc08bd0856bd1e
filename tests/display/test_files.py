import os
import stat

import pytest

from plotroom import InputError
from plotroom.display.files import decode_text, read_bytes, write_whole


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_decoded_however_it_was_saved(encoding):
    assert decode_text("Año,Größe\r\n".encode(encoding)) == "Año,Größe\r\n"


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(2000))
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path / "big", limit=1999)


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interrupt_leaves_the_earlier_files_whole(tmp_path, monkeypatch, failure):
    first, second = tmp_path / "a", tmp_path / "b"
    first.write_bytes(b"old")
    outcomes = iter([None, failure])

    def fsync(_descriptor):
        if outcome := next(outcomes):
            raise outcome

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write_whole({first: b"new", second: b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


def test_a_link_and_a_mode_survive_and_a_pipe_is_written_through(tmp_path):
    target, link, pipe = tmp_path / "target", tmp_path / "link", tmp_path / "pipe"
    target.touch(0o600)
    link.symlink_to(target)
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_whole({link: b"new", pipe: b"flow"})
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o600)
    assert (link.is_symlink(), os.read(reader, 9)) == (True, b"flow")

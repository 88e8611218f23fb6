import errno
from pathlib import Path

import pytest

from harvester.output import write_output


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def chunks():
        yield b"half"
        raise OSError(errno.ENOSPC, "No space left on device")

    write_output([b"who", b"le"], Path("records.mrc"))
    with pytest.raises(OSError, match=r"No space left on device: 'records\.mrc'"):
        write_output(chunks(), Path("records.mrc"))
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"records.mrc": b"whole"}

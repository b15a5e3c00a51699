import warnings

import pytest

from brownlib import InputError, read_series


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Read text or bytes as the file sales.csv. "|" in a text stands for a line break."""
    monkeypatch.chdir(tmp_path)

    def read(content, *args, **options):
        data = content.replace("|", "\n").encode() if isinstance(content, str) else content
        (tmp_path / "sales.csv").write_bytes(data)
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return read_series("sales.csv", *args, **options)

    return read


@pytest.fixture
def error_of(read):
    """The message with which the content is rejected."""

    def error_of(content, *args, **options):
        with pytest.raises(InputError) as caught:
            read(content, *args, **options)
        return str(caught.value)

    return error_of

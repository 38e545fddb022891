import os

import pytest

from rotorsim.errors import InputError
from rotorsim.input.textfile import read_text

TEXT = 'gap = "90 µm"\noil = "120 °C"\n'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode(tmp_path, encoding, mark, newline):
    (tmp_path / "a").write_bytes((mark + TEXT.replace("\n", newline)).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "7850 kg/m³, 2 mm²"),
        ("cp1252", "Größe, 7850 kg/m³"),
        ("cp1252", "Ø 10, 7850 kg/m³"),
        ("cp1252", "pièce d'été"),
        ("cp1252", "Ó, 7850 kg/m³"),
        ("cp1252", "“steel” 7850 kg/m³"),
        ("cp1250", "kuličkové ložisko, hřídel"),
        ("cp1250", "łożysko wału"),
        ("cp1251", "подшипник"),
    ],
)
def test_code_pages(tmp_path, encoding, words):
    (tmp_path / "a").write_bytes((TEXT + words).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT + words


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\x89HDF\r\n\x1a\n\0\0\0\0", "not a text file"),
        (b"PK\x03\x04\x14\0\x06\0", "not a text file"),
        (bytes(64), "not a text file"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
        (b" " * 5_000_001, "5 MB limit"),
    ],
    ids=["hdf5", "zip", "zeros", "cut", "large"],
)
def test_bad_content(tmp_path, content, words):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(InputError, match=f"a.toml.*{words}"):
        read_text(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("name", "words"),
    [("gone", "no such file"), ("", "a folder"), ("a\0", "file name"), ("a" * 300, "cannot be")],
)
def test_bad_paths(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        read_text(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="a device or a pipe"):
        read_text(tmp_path / "pipe")


@pytest.mark.parametrize(
    ("encoding", "words"),
    [("cp932", "ターボ 性能表"), ("gbk", "涡轮增压器转子"), ("cp949", "터보차저 베어링")],
)
def test_east_asian_code_pages(tmp_path, encoding, words):
    (tmp_path / "a.toml").write_bytes(f'name = "{words}"'.encode(encoding))
    assert read_text(tmp_path / "a.toml") == f'name = "{words}"'


def test_a_stray_byte_does_not_spoil_utf8(tmp_path):
    (tmp_path / "a.toml").write_bytes("ložisko 90 µm, 15".encode() + b"\xb0")
    assert read_text(tmp_path / "a.toml") == "ložisko 90 µm, 15°"

import json

import pytest

from support import shared_file
from survsel._cli import main


def run(capsys, *arguments):
    code = main([str(argument) for argument in arguments])
    return code, *capsys.readouterr()


@pytest.mark.parametrize("name", ["data.csv", "data.tsv.gz"])
def test_fit_finds_what_simulate_planted(name, tmp_path, capsys):
    _, _, notes = run(capsys, "simulate", "pdas", "--features", 300, "--out", tmp_path / name)
    code, out, _ = run(capsys, "fit", tmp_path / name, "--json")
    result = json.loads(out)
    assert code == 0
    assert (result["n_samples"], result["n_features"]) == (300, 300)
    assert [feature["name"] for feature in result["selected"]] == notes.split("true features:")[1].split()
    assert result["held_out_c"] > 0.95


def test_ten_genes_from_dlbcl(capsys):
    code, out, notes = run(capsys, "fit", shared_file("data/dlbcl_rosenwald.csv.gz"), "--method", "sdar", "--size", 10)
    assert code == 0
    assert "10 of 7399 features" in out
    assert "Held-out C: 0." in out
    assert notes.count("5 times of 0") == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("weeks,status,a\n1,1,2\n", "--time"),
        ("time,event,a\n1,2,2\n2,1,3\n", "event"),
        ("time,event,a\n-1,1,2\n2,1,3\n", "negative"),
        ("", "data.csv"),
    ],
)
def test_bad_input_exits_with_one_message(content, message, tmp_path, capsys):
    (tmp_path / "data.csv").write_text(content)
    code, out, notes = run(capsys, "fit", tmp_path / "data.csv")
    assert (code, out) == (2, "")
    assert message in notes.splitlines()[-1]

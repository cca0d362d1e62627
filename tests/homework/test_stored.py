"""format_1.json holds an instructor's folder in format 1. It must never be regenerated."""

import csv
import json
from pathlib import Path

from teaching.cli import main


def test_a_folder_in_format_1_is_still_graded(tmp_path, monkeypatch):
    files = json.loads(Path(__file__).with_name("format_1.json").read_bytes())
    monkeypatch.chdir(tmp_path)
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text.encode())
    grade = ["grade", "small", "in", "--roster", "class.csv", "--out", "marked"]
    for options in [[], ["--fresh"]]:
        assert main(grade + options) == 0
        with open("marked/grades.csv", encoding="utf-8-sig") as stream:
            (row,) = csv.DictReader(stream)
        assert (row["automatic"], row["written"], row["notes"]) == ("7", "5", "")

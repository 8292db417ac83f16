"""Models from outside the repository."""

import os
import subprocess

import pytest

from helpers import SPELLBENCH, records_in, write_files
from spellbench.cli.main import main

FAULTY = """
    import random
    from spellbench import Finding, Model

    class Sound(Model):
        threshold = 0

        def predict(self, sentences):
            return [self.findings(sentence) for sentence in sentences]

        def findings(self, sentence):
            return [Finding.at(sentence, at, len(sentence.text), ["x"]) for at in sentence.word_positions[1:2]]

    class Bytes(Sound):
        def findings(self, sentence):
            shift = len(sentence.text.encode()) - len(sentence.text)
            return [f._replace(start=f.start + shift, end=f.end + shift) for f in super().findings(sentence)]

    class Sorting(Sound):
        def predict(self, sentences):
            return super().predict(sorted(sentences, key=lambda sentence: sentence.text))

    class Unseeded(Sound):
        def findings(self, sentence):
            return [f._replace(score=random.random()) for f in super().findings(sentence)]

    class Mute(Sound):
        def findings(self, sentence):
            return [f._replace(suggestions=()) for f in super().findings(sentence)]

    class Brittle(Sound):
        def findings(self, sentence):
            return [Finding.at(sentence, sentence.word_positions[1], 1, ["x"])]

    class Tuples(Sound):
        def findings(self, sentence):
            return [(0, 3, 1.0)]

    class Skipping(Sound):
        def predict(self, sentences):
            return super().predict(sentences)[1:]
"""


@pytest.mark.parametrize(
    ("name", "check", "message"),
    [
        ("Bytes", "spans", "offsets count characters, not bytes"),
        ("Sorting", "order", "with the batch reversed"),
        ("Unseeded", "determinism", "asked twice"),
        ("Mute", "suggestions", "corrects = False"),
        ("Brittle", "input", "IndexError: list index out of range (faulty.py:"),
        ("Tuples", "interface", "is not a spellbench.Finding"),
        ("Skipping", "interface", "sentences with"),
    ],
)
def test_conform_names_the_fault(tmp_path, toy_file, capsys, name, check, message):
    write_files(tmp_path, {"faulty.py": FAULTY, "model/mine.yaml": f"_target_: faulty.{name}"})
    assert main(["conform", "mine", "--config-dir", str(tmp_path), "--set", f"corpus.path={toy_file}"]) == 1
    faults = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines() if "FAILED" in line)
    assert message in faults[check]
    assert len(faults) == 1 or name == "Sorting"  # whose spans then fit other sentences


@pytest.mark.parametrize("name", ["trigram", "random", "symspell", "cooccurrence"])
def test_our_own_models_conform(toy_file, capsys, name):
    assert main(["conform", name, "--set", f"corpus.path={toy_file}"]) == 0, capsys.readouterr().out


def test_an_installed_package_brings_a_model_and_configs(tmp_path, toy):
    site = {
        "plug/__init__.py": "",
        "plug/models.py": FAULTY,
        "plug/conf/__init__.py": "",
        "plug/conf/model/configured.yaml": "# from the package's configs\n_target_: plug.models.Mute\n",
        "plug-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: plug\nVersion: 1.0\n",
        "plug-1.0.dist-info/entry_points.txt": "[spellbench.models]\nsound = plug.models:Sound\n"
        "[spellbench.configs]\nplug = plug.conf\n",
    }
    options = {"env": os.environ | {"PYTHONPATH": str(write_files(tmp_path / "site", site))}, "cwd": tmp_path}
    listed = subprocess.run([*SPELLBENCH, "list", "model"], capture_output=True, text=True, **options).stdout
    assert "plug.models.Sound" in listed
    assert "from the package's configs" in listed
    subprocess.run([*SPELLBENCH, "run", *toy, "model=sound,configured", "dataset=realword", "output=out"], **options)
    found = [
        (row["model"], row["proposed_edits"] > 0, row["flagged_spans"] > 0) for row in records_in(tmp_path / "out")
    ]
    assert found == [("sound", True, True), ("configured", False, True)]


def test_a_class_of_the_calling_script_runs_even_inside_another_hydra_program(tmp_path, toy):
    call = (
        f"spellbench.run({toy} + ['model=identity', 'model._target_=__main__.Mine', 'dataset=realword', 'output=out'])"
    )
    script = f"""
        import hydra, spellbench

        class Mine(spellbench.Model):
            def predict(self, sentences):
                return [[] for _ in sentences]

        with hydra.initialize(version_base=None):
            {call}
            assert hydra.compose(overrides=["+still=here"]).still == "here"
        """
    subprocess.run([SPELLBENCH[0], "main.py"], cwd=write_files(tmp_path, {"main.py": script}), check=True)
    assert records_in(tmp_path / "out")[0]["status"] == "ok"


def test_a_broken_yaml_file_gets_one_line(tmp_path, capsys):
    write_files(tmp_path, {"model/mine.yaml": "_target_: [unclosed\nname: x"})
    assert main(["run", "model=mine", "--config-dir", str(tmp_path)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert "mine.yaml" in line


def test_a_config_that_a_built_in_one_would_hide_is_refused(tmp_path, capsys):
    write_files(tmp_path, {"model/symspell.yaml": "_target_: mine.Mine"})
    assert main(["run", "model=symspell", "--config-dir", str(tmp_path)]) == 2
    assert "has the name of a built-in config" in capsys.readouterr().err

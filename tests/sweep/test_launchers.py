"""Each launcher gives the numbers of a serial run."""

import os
import secrets
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from helpers import SPELLBENCH, outcome, run_records, write_files
from spellbench import InputError
from spellbench.config import composing

MINE = {
    "model/counted.yaml": "_target_: counted.Counted\nname: counted\n",
    "counted.py": """
        import os, time
        from dataclasses import dataclass
        from spellbench import Finding, Model, Part

        @dataclass
        class Slow(Part):
            size: int

            @classmethod
            def build(cls, corpus):
                with open("builds", "a") as diary:
                    print(os.environ.get("OMP_NUM_THREADS"), os.environ.get("NODE"), file=diary)
                time.sleep(1)
                return cls(len(corpus))

        class Counted(Model):
            corrects = False

            def fit(self, training):
                self.size = training.corpus.derive(Slow).size

            def predict(self, sentences):
                return [[Finding.at(sentence, self.size % 5, 1)] for sentence in sentences]
        """,
}
# The paths are relative, and the cache is named only to the sweep: a worker must be told both.
SWEEP = ["--config-dir=mine", "corpus.path=toy.txt", "dataset=realword", "model=counted,trigram"]
SWEEP += ["split.seed=1", "seed=1,2"]
RAY_CLUSTER = """
    set -e
    ip link set lo up
    options="--node-ip-address=127.0.0.1 --object-store-memory=80000000 --disable-usage-stats"
    head="--head --port=6390 --include-dashboard=false --temp-dir=$RAY_TEMP"
    (cd /; NODE=head ray start $head --num-cpus=0 $options)
    (cd /; NODE=worker ray start --address=127.0.0.1:6390 --num-cpus=2 $options)
    SPELLBENCH_CACHE=cache RAY_ADDRESS=127.0.0.1:6390 "$@"
"""


@pytest.fixture
def serial(tmp_path, toy_file, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(tmp_path, {"toy.txt": toy_file.read_text()} | {f"mine/{name}": text for name, text in MINE.items()})
    run_records(tmp_path / "serial", *SWEEP)
    Path("builds").unlink(missing_ok=True)
    return outcome(tmp_path / "serial")


def plain_environment(**more):
    left_out = ("OMP_NUM_THREADS", "SPELLBENCH_CACHE")
    return {name: value for name, value in os.environ.items() if name not in left_out} | more


@pytest.mark.parametrize(
    "launcher", [["hydra/launcher=joblib", "hydra.launcher.n_jobs=2"], ["hydra/launcher=submitit_local", "threads=1"]]
)
def test_jobs_on_one_machine_share_its_cores_and_fit_once(serial, tmp_path, launcher):
    command = [*SPELLBENCH, "run", *SWEEP, *launcher, "output=parallel"]
    subprocess.run(command, check=True, env=plain_environment(SPELLBENCH_CACHE="cache"))
    assert outcome(tmp_path / "parallel") == serial
    [build] = Path("builds").read_text().splitlines()
    assert int(build.split()[0]) <= max(1, os.cpu_count() // 2)


def test_ray_with_a_head_and_a_worker(serial, tmp_path):
    # Ray asks cloud metadata addresses when it starts, so it gets a network with nothing but loopback.
    # Its own process namespace ends every daemon with the test.
    apart = ["unshare", *["--map-root-user"] * (os.geteuid() != 0), "--net", "--pid", "--kill-child", "--mount-proc"]
    if not (shutil.which("unshare") and shutil.which("ip")) or subprocess.run([*apart, "true"]).returncode:
        pytest.skip("needs unshare, ip and the right to make a network namespace")
    command = [*SPELLBENCH, "run", *SWEEP, "hydra/launcher=ray-cluster", "output=parallel"]
    with TemporaryDirectory(prefix="ray") as short:  # its sockets' paths must be short
        environment = plain_environment(PATH=f"{Path(sys.executable).parent}:{os.environ['PATH']}", RAY_TEMP=short)
        environment |= {"RAY_AUTH_MODE": "token", "RAY_AUTH_TOKEN": secrets.token_hex(32)}
        subprocess.run([*apart, "bash", "-c", RAY_CLUSTER, "cluster", *command], check=True, env=environment)
    assert outcome(tmp_path / "parallel") == serial
    assert Path("builds").read_text() == "1 worker\n"
    assert list(Path("cache").glob("Slow-*"))


def test_the_slurm_config_composes_and_a_missing_launcher_names_its_extra(monkeypatch):
    with composing.configs():
        launcher = composing.compose(["hydra/launcher=slurm"], with_hydra=True).hydra.launcher
        assert (launcher._target_.endswith("SlurmLauncher"), launcher.array_parallelism) == (True, 32)
        monkeypatch.setattr(composing, "group_options", lambda group: ["basic", "slurm", "ray-cluster"])
        for name, extra in (("joblib", "joblib"), ("slurm", "submitit"), ("ray-cluster", "ray")):
            with pytest.raises(InputError, match=rf"pip install .*\[{extra}\]"):
                composing.single_choices([f"hydra/launcher={name}"])
